import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { soundKey } from '../../src/audio/commands.ts';
import { decodeSound } from '../../src/audio/prepare/decode.ts';
import { peakOf, sine, wavOf } from '../support/audio.js';
import { recordingMixer } from '../support/audio-show.js';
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
  const file = files.write('show.json', { version: 1, outputs, features: { offlineMs: 60_000 }, ...config });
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
  const { page, send, audio } = await openShow(context, { mappings: [flute] });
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

test('the worklet makes the same samples as the offline mixer', async (context) => {
  const tone = sine(330, 0.4);
  const mappings = [{ from: '/input/key', to: { output: 'speakers', loop: 'tone.wav' } }];
  const { page, server } = await openShow(context, { mappings }, { 'tone.wav': tone });
  const [output, keys] = ['speakers', [soundKey('tone.wav', true), 'built-in/0/46', 'built-in/128/0']];
  await until(async () => (await fetch(`${server.url}/api/audio/decoded?key=${keys[0]}`)).ok);
  const commands = [
    ...[
      [0xc0, 46],
      [0x90, 60, 110],
      [0x90, 67, 80],
      [0x99, 38, 120],
    ].map((bytes) => ({ type: 'midi', output, bytes })),
    {
      type: 'start',
      kind: 'loop',
      id: 1,
      output,
      file: 'tone.wav',
      since: 0,
      gain: 2,
      pitch: 3,
      pan: 0.3,
      cutoff: 900,
      position: -1,
    },
  ];
  const worklet = readdirSync(new URL('../../dist/dashboard/assets', import.meta.url)).find((name) =>
    name.startsWith('worklet'),
  );
  const rendered = await page.evaluate(
    async ({ worklet, keys, commands }) => {
      const audio = new OfflineAudioContext(2, 48_000, 48_000);
      await audio.audioWorklet.addModule(`/assets/${worklet}`);
      const node = new AudioWorkletNode(audio, 'mixer', { numberOfInputs: 0, outputChannelCount: [2] });
      const { port1, port2 } = new MessageChannel();
      node.port.postMessage(null, [port2]);
      const tell = (message) =>
        new Promise((resolve) => Object.assign(port1, { onmessage: resolve }).postMessage(message));
      for (const key of keys) {
        const bytes = await (await fetch(`/api/audio/decoded?key=${key}`)).arrayBuffer();
        const start = 4 + new DataView(bytes).getUint32(0);
        await tell({ type: 'begin', key, ...JSON.parse(new TextDecoder().decode(bytes.slice(4, start))) });
        await tell({ type: 'piece', key, offset: 0, data: new Uint8Array(bytes.slice(start)) });
        await tell({ type: 'end', key });
      }
      port1.postMessage([{ type: 'clock', time: 0, speed: 1 }, ...commands]);
      // The answer to this shows that the commands have arrived.
      await tell({ type: 'end', key: 'none' });
      node.connect(audio.destination);
      const buffer = await audio.startRendering();
      return [0, 1].map((side) => [...buffer.getChannelData(side)]);
    },
    { worklet, keys, commands },
  );

  const { offline, left, right } = await recordingMixer(1);
  offline.mixer.load(keys[0], await decodeSound(wavOf([tone]), true));
  for (const command of commands) offline.apply(command, 0);
  offline.renderTo(1);
  expect(peakOf(left)).toBeGreaterThan(0.3);
  // The two may differ in the last bits of a sine or a power, which is far below the last bit of a file.
  for (const [i, side] of [left, right].entries())
    expect(peakOf(side.map((value, at) => value - rendered[i][at]))).toBeLessThan(1e-6);
});
