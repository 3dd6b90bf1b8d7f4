import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { openDashboard, userOf } from '../support/dashboard.js';
import { gesture, samplesOf, tableOf } from '../support/movement.js';
import { until } from '../support/processes.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const sources = { demo: { type: 'simulate', dancers: 2 } };

test('the Perform view fits every screen with GO and Hold in sight, and the space bar is only ever GO', async (context) => {
  const note = 'A long note about the lights and about who enters from where. '.repeat(6);
  const scenes = { one: { note }, 'A scene with a very long name indeed': { note }, three: [] };
  const config = { version: 1, sources, dancers: { 'Maximiliana-Theodora': {} }, scenes };
  const { page, server, press } = await openDashboard(context, config, 'perform');
  await page.getByText('Maximiliana-Theodora is missing.').waitFor();
  await page.evaluate(AXE);
  for (const isLocked of [false, true]) {
    if (isLocked) await press('Lock the show');
    await page.getByRole('button', { name: isLocked ? 'Locked' : 'Lock the show' }).waitFor();
    for (const [width, height] of [
      [1366, 768],
      [768, 1024],
      [844, 390],
      [390, 844],
    ]) {
      await page.setViewportSize({ width, height });
      const tooWide = await page
        .locator('html, main, .panels, .tile, .scenes')
        .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.className));
      expect([width, tooWide]).toEqual([width, []]);
      for (const name of ['GO', 'Hold']) {
        const box = await page.getByRole('button', { name, exact: true }).boundingBox();
        expect([name, width, box.y + box.height <= height, box.height >= 56]).toEqual([name, width, true, true]);
      }
    }
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }

  await page.getByRole('button', { name: 'Hold', exact: true }).press('Space');
  await page.getByText('Now · 2 of 3').waitFor();
  await press('Locked');
  await page.getByRole('button', { name: 'Cancel' }).press('Space');
  await userOf(page).closed();
  expect(await server.get('/api/status')).toMatchObject({ held: false, locked: true, nextScene: 'three' });
});

test('a take that a style uses is renamed, and is deleted only after a second question', async (context) => {
  const { page, files, server, saved } = await openDashboard(context, { version: 1, sources }, 'takes');
  files.write('monday.csv', tableOf(samplesOf({ ana: gesture(1) }, 8)));
  files.write('show.json', { version: 1, sources, styles: { sway: [{ file: 'monday.csv' }] } });
  await until(async () => (await server.get('/api/status')).styles.length > 0);
  const { press, type, closed } = userOf(page);
  await press('Rename');
  await type('Name', 'Dress rehearsal');
  await closed();
  await page.getByRole('heading', { name: 'Dress rehearsal.csv' }).waitFor();
  expect(JSON.parse(saved()).styles.sway).toEqual([{ file: 'Dress rehearsal.csv' }]);
  expect(await page.getByRole('button', { name: 'Undo' }).isDisabled()).toBe(true);

  await press('Delete');
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await page.getByText('is used by the style "sway"').waitFor();
  await press('Delete it anyway');
  await page.getByText('No takes yet').waitFor();
  expect(readdirSync(files.folder).filter((name) => name.endsWith('.csv'))).toEqual([]);
});
