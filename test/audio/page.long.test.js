import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sine, wavOf } from '../support/audio.js';
import { openPage } from '../support/browser.js';
import { loudness, monitorSound } from '../support/dashboard.js';
import { startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const WARNING = 'No page is playing the sound.';
const outputs = { speakers: { type: 'audio', programs: { 1: 74 } } };
const flute = { from: '/input/key', above: 0.5, to: { output: 'speakers', note: 'A4' } };

const hears = (page, hertz) =>
  until(async () => (await loudness(page)) > 0.02 && Math.abs((await page.evaluate(() => window.pitch())) - hertz) < 6);
const fallsSilent = (page) => until(async () => (await loudness(page)) === 0);
const press = (page, name) => page.getByRole('button', { name }).first().click();

async function openShow(context, config, sounds = {}, options = {}) {
  const files = scratch();
  for (const [name, channel] of Object.entries(sounds)) files.write(name, wavOf([channel]));
  const file = files.write('show.json', { version: 1, outputs, ...config });
  const env = { XDG_CONFIG_HOME: files.path('.config') };
  const server = await startTutti([file], { env });
  const page = await openPage(context, undefined, options);
  await monitorSound(page);
  await page.goto(server.url);
  const send = (command, fields = {}) => server.call('POST', `/api/${command}`, fields);
  const audio = async () => (await server.get('/api/status')).audio;
  const restart = async () => {
    server.child.kill('SIGKILL');
    await server.exited;
    await fallsSilent(page);
    return startTutti([file, '--port', new URL(server.url).port], { env });
  };
  return { files, server, page, send, audio, restart, env };
}

test('exactly one page plays, and the sound comes back after a reload', async (context) => {
  const loop = { from: '/input/key', to: { output: 'speakers', loop: 'tone.wav' } };
  const { server, page, send, audio } = await openShow(context, { mappings: [loop] }, { 'tone.wav': sine(440, 1) });
  await send('input', { name: 'key', value: 1 });
  for (const view of ['Stage', 'Outputs', 'Takes']) {
    await page.getByRole('navigation').getByRole('link', { name: view }).click();
    await page.getByRole('alert').getByText(WARNING).waitFor();
  }
  expect((await server.get('/api/status')).outputs[0]).toMatchObject({ state: 'waiting' });
  await press(page, 'Turn sound on');
  await hears(page, 440);
  await page.getByRole('alert').getByText(WARNING).waitFor({ state: 'detached' });
  expect(await audio()).toMatchObject({ needed: true, playing: true, page: 'Chrome on Linux' });
  expect((await server.get('/api/status')).outputs[0]).toMatchObject({ state: 'open' });

  const tablet = await page.context().browser().newPage();
  await monitorSound(tablet);
  await tablet.goto(server.url);
  await press(tablet, 'Play sound here');
  await hears(tablet, 440);
  await fallsSilent(page);
  await page.getByRole('button', { name: 'Play sound here' }).waitFor();

  await page.reload();
  await tablet.reload();
  await tablet.getByRole('heading', { name: 'Tutti' }).click();
  await hears(tablet, 440);
  expect(await loudness(page)).toBe(0);
  await tablet.close();
  await page.getByRole('alert').getByText(WARNING).waitFor();
  expect((await audio()).playing).toBe(false);
});

test('notes sound while the main thread is blocked, and panic, hold and the volume silence them', async (context) => {
  const { page, send, audio, server } = await openShow(context, { mappings: [flute] });
  await press(page, 'Turn sound on');
  await until(async () => (await audio()).playing && !(await audio()).loading);
  // The page never returns to its event loop until it has heard the note, which a synchronous request starts.
  const heard = await page.evaluate(() => {
    const request = new XMLHttpRequest();
    request.open('POST', '/api/input', false);
    request.send(JSON.stringify({ name: 'key', value: 1 }));
    for (const end = Date.now() + 30_000; Date.now() < end; ) if (window.loudness() > 0.02) return true;
    return false;
  });
  expect(heard).toBe(true);
  await hears(page, 440);
  await send('volume', { value: 0 });
  await fallsSilent(page);
  await send('volume', { value: 1 });
  await send('input', { name: 'key', value: 1 });
  await hears(page, 440);
  await press(page, /^Hold$/);
  await fallsSilent(page);
  await press(page, 'Release');
  await hears(page, 440);
  await send('panic');
  await fallsSilent(page);
  expect(server.stderr).not.toContain('warning');
});

test('a track is joined at its place after a reload and after a crash, with no dancers', async (context) => {
  // Its pitch tells the place: 300 Hz for the first 100 s, and then 600 Hz.
  const track = Float32Array.from(
    { length: 200 * 8000 },
    (_, i) => 0.5 * Math.sin((2 * Math.PI * (i < 800_000 ? 300 : 600) * i) / 8000),
  );
  const config = { scenes: { one: { track: { file: 'late.wav', bpm: 120 } } } };
  const { files, page, send, audio, restart, env } = await openShow(context, config);
  await page.getByText(/show\.json:\d+:\d+: scenes\.one\.track\.file: "late\.wav" is missing/).waitFor();
  files.write('late.wav', wavOf([track], 8000));
  await press(page, 'Turn sound on');
  await hears(page, 300);
  expect(await audio()).toMatchObject({ problems: [], track: { file: 'late.wav', duration: 200 } });
  await send('rewind', { seconds: 110 });
  await hears(page, 600);
  await page.reload();
  await page.getByRole('heading', { name: 'Tutti' }).click();
  await hears(page, 600);

  const states = `${env.XDG_CONFIG_HOME}/tutti/shows`;
  await until(() =>
    readdirSync(states).some((name) => JSON.parse(readFileSync(`${states}/${name}`)).trackSeconds > 100),
  );
  await restart();
  await hears(page, 600);
});

test('a MIDI output with a port is heard beside an audio output only when it is chosen', async (context) => {
  const config = {
    outputs: { ...outputs, rack: { type: 'midi', port: 'No such port', programs: { 1: 74 } } },
    mappings: [{ ...flute, to: { output: 'rack', note: 'A4' } }],
  };
  const { page, send, audio } = await openShow(context, config);
  await press(page, 'Turn sound on');
  await send('input', { name: 'key', value: 1 });
  await until(async () => (await audio()).playing && !(await audio()).loading);
  await press(page, 'Sound settings');
  const box = page.getByRole('checkbox', { name: 'rack' });
  expect([await box.isChecked(), await loudness(page)]).toEqual([false, 0]);
  await box.check();
  await send('input', { name: 'key', value: 1 });
  await hears(page, 440);
  await box.uncheck();
  await fallsSilent(page);
});

test('a page without an AudioWorklet, as on another computer, still plays', async (context) => {
  const { page, send } = await openShow(context, { mappings: [flute] });
  await page.evaluate(() => delete BaseAudioContext.prototype.audioWorklet);
  await press(page, 'Turn sound on');
  await send('input', { name: 'key', value: 1 });
  await hears(page, 440);
  expect(await page.evaluate(() => new AudioContext().audioWorklet)).toBeUndefined();
});
