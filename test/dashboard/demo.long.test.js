import { expect, test } from 'vitest';
import { openPage } from '../support/browser.js';
import { loudness, monitorSound, openDashboard } from '../support/dashboard.js';
import { startTutti, tutti, until } from '../support/processes.js';

async function moves(canvas) {
  const picture = () => canvas.evaluate((each) => each.toDataURL());
  const seen = new Set();
  await until(async () => seen.add(await picture()).size > 3);
}

test('the demo shows five dancers, and sounds after one click, without loading anything from other hosts', async (context) => {
  const server = await startTutti([]);
  const page = await openPage(context);
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await monitorSound(page);
  await page.goto(server.url);
  await page.getByText('Solo', { exact: true }).waitFor();
  expect(await page.locator('.figures .name').allTextContents()).toEqual(['sim1', 'sim2', 'sim3', 'sim4', 'sim5']);
  await moves(page.locator('.plot canvas'));
  await until(() =>
    page.evaluate(() => document.getAnimations().some(({ effect }) => effect.target.matches('.flash'))),
  );
  expect(await loudness(page)).toBe(0);
  await page.getByRole('button', { name: 'Turn sound on' }).click();
  await until(async () => (await loudness(page)) > 0.03);
  await page.getByRole('button', { name: 'Turn sound off' }).click();
  await until(async () => (await loudness(page)) === 0);
  expect([...origins]).toEqual([server.url]);
});

test('a dropped recording plays, seeks and shows who is ahead', async (context) => {
  const { page, press, server } = await openDashboard(context, { version: 1, scenes: { one: [], two: [] } }, 'timing');
  await page.getByText('No sensor has sent data yet').waitFor();
  const drop = async (text) => {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], 'take.csv'));
      return transfer;
    }, text);
    await page.dispatchEvent('main', 'drop', { dataTransfer });
  };
  await drop('Dear diary');
  await page.getByText('take.csv is in no known format').waitFor();
  await drop(tutti(['simulate', '--dancers', 3]).stdout);
  await page.getByText('/ 1:1').waitFor();
  await page.getByRole('slider', { name: 'Position' }).fill('42');
  await page.getByText(/^sim1 is 1[456]0 ms ahead/).waitFor();
  await page
    .getByRole('row', { name: /^sim3/ })
    .getByRole('button', { name: /^−(290|3[01]0)$/ })
    .click();
  await page.getByText(/^sim1 is (290|3[01]0) ms ahead/).waitFor();
  await moves(page.locator('.heat canvas'));

  await press('Add chart');
  await page.getByLabel('Whose').selectOption('Sensor sim1.leftArm');
  await page.getByRole('button', { name: /^Acceleration x/ }).click();
  await moves(page.locator('.plot canvas').nth(1));
  for (const name of ['Pause', 'two', 'Record']) await press(name);
  await page.getByRole('button', { name: /^Recording/ }).waitFor();
  expect(await server.get('/api/status')).toMatchObject({ scene: 'two', sources: [{ playback: { paused: true } }] });
  await press('Eject');
  await page.getByText('No sensor has sent data yet').waitFor();
});

test("the page plays a mapping's own note, ends it when the server dies, and reconnects after a restart", async (context) => {
  const mapping = { from: '/sensor/sim1.leftArm/online', to: { output: 'synth', note: 'A4' } };
  const config = {
    version: 1,
    outputs: { synth: { type: 'midi', port: false, programs: { 1: 74 } } },
    // So that a busy test machine's stall does not close and open the gate.
    features: { offlineMs: 60_000 },
    mappings: [mapping],
  };
  const { page, press, server, file } = await openDashboard(context, config, 'music', ['--simulate']);
  await monitorSound(page);
  await page.reload();
  await page.getByRole('button', { name: 'Turn sound on' }).click();
  const sounds = () =>
    until(async () => (await loudness(page)) > 0.03 && Math.abs((await page.evaluate(() => window.pitch())) - 440) < 5);
  const falls = () => until(async () => (await loudness(page)) < 0.001);
  // The note began before the click.
  await sounds();
  await press('Mute Mapping 1');
  await falls();
  await page.getByRole('button', { name: 'Mute Mapping 1', pressed: true }).click();
  await sounds();

  server.child.kill('SIGKILL');
  await page.getByText('Tutti is not answering').waitFor();
  await falls();
  await startTutti([file, '--simulate', '--port', new URL(server.url).port]);
  await sounds();
  // The sound has a connection of its own, which may return before the page's.
  await until(async () => expect(await page.getByRole('alert').textContent()).toBe('') ?? true);
  await press('Hold');
  await falls();
  await page.getByRole('link', { name: 'Stage' }).press('Enter');
  await moves(page.locator('.plot canvas'));
});
