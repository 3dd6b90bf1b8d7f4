// A whole night, as its stage manager sees it: a laptop that makes the sound, a tablet, emulated phones, and liblo as the
// lighting desk.
import { expect, test } from 'vitest';
import { openPage } from '../support/browser.js';
import { loudness, monitorSound, scan, userOf } from '../support/dashboard.js';
import { gesture } from '../support/movement.js';
import { joinPhone } from '../support/phone.js';
import { freeTcpPort, oscdump, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const SCENES = ['Dawn', 'Storm', 'Calm'];
const [AUDIBLE, SILENT] = [0.005, 0.0005];

const showOf = (phonesPort, deskPort) => ({
  version: 1,
  sources: { phones: { type: 'phones', host: '127.0.0.1', port: phonesPort } },
  dancers: { Ana: {}, Ben: {} },
  outputs: {
    speakers: { type: 'audio' },
    desk: { type: 'osc', port: deskPort, publish: ['/ensemble/level'], rate: 30 },
  },
  mappings: [{ from: '/dancer/Ben/level', to: { output: 'desk', address: '/spot' } }],
  scenes: Object.fromEntries(
    SCENES.map((name, i) => [
      name,
      {
        note: `The note for ${name}`,
        fadeMs: name === 'Storm' ? 4000 : undefined,
        send: [{ output: 'desk', address: '/cue', args: [name] }],
        mappings: [{ instrument: ['strings', 'piano', 'melody'][i], output: 'speakers' }],
      },
    ]),
  ),
});

test('a whole night, from a missing role to the replay of its take', { timeout: 400_000 }, async (context) => {
  const [files, desk, port] = [scratch(), await oscdump(context), await freeTcpPort()];
  const file = files.write('night.json', showOf(await freeTcpPort(), desk.port));
  const start = () => startTutti([file, '--port', port], { env: { XDG_CONFIG_HOME: files.path('.config') } });
  let server = await start();
  const status = () => server.get('/api/status');
  const cues = () => desk.messages('/cue').map(({ value }) => value);
  const count = (address) => desk.messages(address).length;
  /** Waits for about a second's published features, and returns how many messages the mapping sent meanwhile. */
  async function mappedInASecond() {
    const [frames, mapped] = [count('/ensemble/level'), count('/spot')];
    await until(() => count('/ensemble/level') > frames + 30);
    return count('/spot') - mapped;
  }

  // The laptop makes the sound, and brings in a tablet.
  const laptop = await openPage(context);
  const atLaptop = userOf(laptop);
  await monitorSound(laptop);
  await laptop.goto(`${server.url}/#perform`);
  await laptop.getByLabel('Checklist').getByText('No page is playing the sound.').waitFor();
  await atLaptop.press('Play it here');
  await atLaptop.press('Add a tablet');
  await laptop.getByText('This opens a port').waitFor();
  if ((await laptop.getByLabel('Network').count()) > 0) await atLaptop.pick('Network', 'This computer only');
  await atLaptop.press('Open the port');
  const browser = laptop.context().browser();
  const tablet = await browser.newPage({ viewport: { width: 1024, height: 768 }, hasTouch: true });
  tablet.setDefaultTimeout(60_000);
  await tablet.goto(await scan(laptop));
  await atLaptop.press('Close');
  const tap = (name) => tablet.getByRole('button', { name, exact: true }).tap();
  const tile = (name) => tablet.getByRole('list', { name: 'Dancers' }).getByRole('listitem').filter({ hasText: name });

  // A role is missing, until an understudy takes it. A second phone waits as its spare.
  const [{ url: link }] = await server.get('/api/phones');
  await joinPhone(laptop, link, 'ana', gesture(1));
  await tablet.getByText('Ben is missing.').waitFor();
  await tablet.getByText('Not ready').waitFor();
  const understudy = await joinPhone(laptop, link, { role: 'Ben' }, gesture(2));
  await joinPhone(laptop, link, { role: 'Ben' }, gesture(3), 'Spare.');
  await tile('Ben').getByText('Spare').waitFor();
  await tablet.getByText('Ready', { exact: true }).waitFor();

  // The tablet's fader reaches the laptop's sound.
  for (const volume of [0, 1]) {
    await tablet.getByRole('slider', { name: 'Volume' }).fill(String(volume));
    await until(async () => (volume ? (await loudness(laptop)) > AUDIBLE : (await loudness(laptop)) < SILENT));
  }

  // The tablet locks the show for every page.
  await tap('Lock the show');
  await tap('Record');
  await laptop.getByRole('link', { name: 'Music' }).waitFor({ state: 'detached' });
  expect(await laptop.getByRole('button', { name: 'Turn sound off' }).count()).toBe(0);
  expect((await server.call('PUT', '/api/config', { version: 1 })).status).toBe(423);
  await until(async () => (await loudness(laptop)) > AUDIBLE && (await status()).recording?.seconds > 2);

  // GO runs the scenes, by touch and by the space bar.
  await tablet.locator('.next').getByText('The note for Storm').waitFor();
  await Promise.all([tablet.getByText('Fading in').waitFor(), tap('GO')]);
  await tablet.getByText('Fading in').waitFor({ state: 'detached' });
  await tablet.locator('.now').getByText('The note for Storm').waitFor();
  await laptop.keyboard.press('Space');
  await tablet.getByText('This is the last scene').waitFor();
  await until(() => cues().length === 3);
  expect(cues()).toEqual(SCENES);

  // A phone freezes with its connection open, and its spare takes over under the same name.
  const debug = await understudy.context().newCDPSession(understudy);
  await debug.send('Debugger.enable');
  await debug.send('Debugger.pause');
  await tile('Ben').getByText('Spare').waitFor({ state: 'detached' });
  await until(async () => (await status()).missing.length === 0 && (await mappedInASecond()) > 0);
  expect((await status()).sensors.map(({ dancer }) => dancer.toLowerCase()).sort()).toEqual(['ana', 'ben']);
  await understudy.close();

  // Hold silences the laptop and the desk, while features are still published.
  await tap('Hold');
  await laptop.getByRole('alert').getByText('Held').waitFor();
  await until(async () => (await loudness(laptop)) < SILENT);
  await mappedInASecond();
  expect([await mappedInASecond(), (await loudness(laptop)) < SILENT]).toEqual([0, true]);

  // Tutti is killed, and comes back held and locked. The tablet and the phones return by themselves.
  const { file: takePath } = (await status()).recording;
  server.child.kill('SIGKILL');
  await tablet.getByRole('alert').getByText('not answering').waitFor();
  server = await start();
  await tablet.getByRole('alert').getByText('Held:').waitFor();
  await until(async () => (await status()).missing.length === 0);
  expect(await status()).toMatchObject({ held: true, locked: true, scene: 'Calm' });
  expect([await mappedInASecond(), (await loudness(laptop)) < SILENT, cues()]).toEqual([0, true, SCENES]);
  await tap('Release');
  await until(async () => (await loudness(laptop)) > AUDIBLE && (await mappedInASecond()) > 0);

  // Afterwards the first take replays with its cues, once the operator has agreed to replace the dancers.
  await tablet.getByRole('button', { name: /^Recording/ }).tap();
  await tap('Locked');
  await tap('Unlock');
  await atLaptop.view('Takes');
  await laptop.getByTitle(takePath.replace(/.*[/\\]/, ''), { exact: true }).click();
  await laptop.locator('.scene-lane').getByText('Storm').waitFor();
  await atLaptop.press('Play in place of the sensors');
  await laptop.getByText('2 dancers are live now.').waitFor();
  expect((await status()).dropped).toBe(false);
  await atLaptop.press('Play the recording');
  await atLaptop.view('Stage');
  await laptop.getByText('This is a recording, not live dancers.').waitFor();
  for (const scene of SCENES) await until(() => cues().slice(3).includes(scene));
  await until(async () => (await status()).held);
  expect(cues().slice(3, 6)).toEqual(SCENES);
  await tap('Back');
  await atLaptop.press("Follow the take's cues");
  await until(async () => (await status()).following);
});
