import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openPage } from '../support/browser.js';
import { loudness, monitorSound, scan, startIn, userOf } from '../support/dashboard.js';
import { gesture } from '../support/movement.js';
import { joinPhone } from '../support/phone.js';
import { freeTcpPort, oscdump, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

test('a show is built from an empty folder in the dashboard, and is complete after a restart', async (context) => {
  const files = scratch();
  const listener = await oscdump(context);
  const first = await startIn(files);
  const page = await openPage(context);
  const user = userOf(page);
  const { press, view, type, pick, closed } = user;
  await monitorSound(page);
  await page.goto(first.url);

  await press('Add sensors');
  // The usual ports may be another program's, so the test types its own.
  const port = await freeTcpPort();
  await type('Port', port);
  await page.getByText(`This opens port ${port} to the network`).waitFor();
  await press('Open the port and show the code');
  await closed();
  const link = Object.assign(new URL(await scan(page)), { hostname: '127.0.0.1' }).href;
  await joinPhone(page, link, 'Ana');
  await page.getByRole('cell', { name: 'Ana', exact: true }).waitFor();
  expect(await page.getByText('sim1').count()).toBe(0);
  await press('Add instrument');
  await press(/^Strings/);
  await until(async () => (await loudness(page)) > 0.02);
  expect(user.clicks).toBeLessThanOrEqual(5);
  await closed();
  await press('♪ Turn sound off');
  await joinPhone(page, link, 'Ben', gesture(2));

  await view('Outputs');
  await press('Add output');
  await press('Max');
  await type('Port', listener.port);
  await press('Add');
  await view('Music');
  for (const [scene, instrument] of [
    ['Opening', /^Piano/],
    ['2', /^Melody/],
  ]) {
    await press('Add scene');
    await type('Name', scene);
    await closed();
    await press('Add instrument');
    await pick('Where it goes', 'Max');
    await press(instrument);
    await closed();
  }

  /** Both phones are heard on one instrument, and neither on the other. */
  async function hears(playing, silent) {
    const countOf = (name, dancer) => listener.messages(`/${name}/${dancer}/note`).length;
    const moreOf = async (name) => {
      for (const [dancer, before] of ['Ana', 'Ben'].map((each) => [each, countOf(name, each)]))
        await until(() => countOf(name, dancer) > before);
    };
    await moreOf(playing);
    const rest = countOf(silent, 'Ana');
    await moreOf(playing);
    expect(countOf(silent, 'Ana')).toBe(rest);
  }
  await hears('piano', 'melody');
  await press('Record');
  await page.getByRole('button', { name: /^Recording 0:0[1-9]|^Recording 0:[1-5]/ }).waitFor();
  await type("Marker's name", 'Second part');
  await press('2');
  await hears('melody', 'piano');
  await press(/^Recording/);
  await press('Save');
  await type('Name', 'Monday');
  await page.getByRole('button', { name: /^Show Monday/ }).waitFor();

  first.child.kill('SIGINT');
  await first.exited;
  expect(readdirSync(files.folder).filter((name) => name[0] !== '.')).toEqual([
    'Monday.json',
    expect.stringMatching(/^take-.*\.csv$/),
    expect.stringMatching(/^take-.*\.markers\.json$/),
  ]);
  const second = await startIn(files);
  await page.goto(second.url);
  await press('Open Monday');
  await until(async () => `${await page.locator('.figures .name').allTextContents()}` === 'Ana,Ben');
  expect(await page.getByRole('group', { name: 'Scenes' }).getByRole('button').allTextContents()).toEqual([
    'Opening',
    '2',
  ]);
  await hears('piano', 'melody');
  const notes = listener.messages('/piano/Ana/note').map(({ value }) => value % 12);
  expect(notes.filter((note) => ![0, 2, 3, 5, 7, 8, 10].includes(note))).toEqual([]);
  await view('Outputs');
  await page.getByText(/^\/piano\/Ben\/note +\d+$/).waitFor();
  await view('Takes');
  await page.getByRole('button', { name: /^0:\d\d Second part/ }).waitFor();
  await page.locator('.lane').nth(1).waitFor();
  expect(await page.locator('.lane .name').allTextContents()).toEqual(['Ana', 'Ben']);
}, 900_000);
