import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { simulateEnsemble } from '../../src/index.ts';
import { openDashboard } from '../support/dashboard.js';
import { samplesOf, tableOf } from '../support/movement.js';
import { connect, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

/** One wrist that is still, sways from 2.4 s and marches from 14.4 s. */
const { motion } = simulateEnsemble({ dancers: 1, piece: 'styles' }).sensors[1];
const takeOf = (from, seconds) => tableOf(samplesOf({ ana: (time) => motion(from + time) }, seconds, 50));

test('styles are taught by dancing and from a take, shown, sounded, replayed and removed', async (context) => {
  const marching = scratch().write('marching.csv', takeOf(15.6, 9.6));
  const config = { version: 1, sources: { live: { type: 'replay', files: [marching], loop: true } } };
  const { files, server, page, press, saved } = await openDashboard(context, config, 'styles');
  const go = (view) => page.getByRole('link', { name: view, exact: true }).first().click();
  const card = (name) => page.getByRole('region', { name, exact: true });
  files.write('rehearsal.csv', takeOf(0, 26));

  await press('Teach a style');
  await page.getByRole('combobox', { name: 'Name' }).fill('march');
  await press('Start');
  await page.getByText('Get ready').waitFor();
  await page.getByText('Dance march').waitFor();
  await card('march').getByText('Now').waitFor();
  await go('Stage');
  await page.getByRole('list', { name: 'Dancers' }).getByText('march').waitFor();

  async function teachSpan(name, from, to) {
    await go('Takes');
    await page.getByRole('button', { name: /^rehearsal/ }).click();
    for (const [label, seconds] of Object.entries({ 'To (s)': to, 'From (s)': from })) {
      await page.getByLabel(label).fill(String(seconds));
      await page.getByLabel(label).press('Enter');
    }
    await press('Teach this span');
    await page.getByRole('combobox', { name: 'Name' }).fill(name);
    await press('Teach');
    await card(name).waitFor();
  }
  await teachSpan('sway', 3, 13);
  await teachSpan('sway', 0, 2.3);
  await card('sway').getByText('too still').waitFor();
  await teachSpan('stride', 16, 25);
  await card('stride').getByText('too alike').waitFor();
  await press('Remove the style stride');
  await press('Remove example 2 of sway');
  await card('sway').getByText('too still').waitFor({ state: 'detached' });

  await press('Replay example 1 of sway');
  await card('sway').getByText('Now').waitFor();
  await press('Add instrument');
  await page.getByRole('button', { name: /^Crossfade/ }).click();
  // Each style has a channel, in the order of the config, and swells there by expression.
  const client = await connect(server.url);
  client.send({ type: 'watch', midi: true });
  const expressionOn = (channel) =>
    client.messages.findLast(({ bytes }) => bytes?.[0] === 0xaf + channel && bytes[1] === 11)?.bytes[2] ?? 0;
  await until(() => expressionOn(1) < 10 && expressionOn(2) > 110);
  await press('Save');
  await until(() => saved().includes('sway'));
  expect(parse(saved())).toMatchObject({
    styles: { march: [{ file: expect.stringMatching(/^take-/) }], sway: [{ file: 'rehearsal.csv', from: 3, to: 13 }] },
    mappings: [{ instrument: 'crossfade' }],
  });
  expect(server.stderr).not.toMatch(/fault in Tutti|No feature matches/);
}, 180_000);
