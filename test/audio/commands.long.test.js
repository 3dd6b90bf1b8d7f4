import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { BasicSoundBank } from 'spessasynth_core';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { amplitudeAt, peakOf, readWav, sine, span, wavOf } from '../support/audio.js';
import { gesture, samplesOf, tableOf } from '../support/movement.js';
import { launch, MAIN, startTutti, tutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const outputs = { speakers: { type: 'audio' } };
const always = (to) => ({ from: '/sensor/ana/online', to: { output: 'speakers', ...to } });
const tone = wavOf([sine(300, 1, 0.3)]);

/** Runs `tutti analyze --audio`, and returns the file's path and what was logged. */
async function renderTake(files, take, config, name = 'out.wav') {
  const args = [MAIN, 'analyze', take, '--config', config, '--audio', files.path(name), '--select', '/ensemble/level'];
  const run = launch(process.execPath, args);
  const [status] = await run.exited;
  return { path: files.path(name), status, stderr: run.stderr };
}

function showFolder(config) {
  const files = scratch();
  files.write('tone.wav', tone);
  const take = files.write('take-1.csv', tableOf(samplesOf({ ana: gesture(1) }, 2)));
  return { files, take, file: files.write('show.json', { version: 1, outputs, ...config }) };
}

test('a render has the same bytes every time and as a download, and plays on past a bad file', async () => {
  const mappings = [
    always({ grains: 'tone.wav', gain: 0.2 }),
    always({ loop: 'broken.wav' }),
    { ...always({ output: 'synth', note: 'A5', sound: 'Flute' }), above: 0.5 },
  ];
  const { files, take, file } = showFolder({ outputs: { ...outputs, synth: { type: 'midi', port: false } }, mappings });
  files.write('broken.wav', tone.subarray(0, 5000));
  const [first, second] = await Promise.all(['a.wav', 'b.wav'].map((name) => renderTake(files, take, file, name)));
  const line =
    readFileSync(file, 'utf8')
      .split('\n')
      .findIndex((text) => text.includes('broken.wav')) + 1;
  expect(first.status).toBe(0);
  expect(first.stderr).toMatch(new RegExp(`show.json:${line}:\\d+: mappings\\[1].to.loop: "broken.wav" is damaged`));
  const [left] = readWav(first.path);
  for (const hertz of [300, 880]) expect(amplitudeAt(span(left, 1, 1.1), hertz)).toBeGreaterThan(0.01);
  expect(peakOf(left.subarray(-4800))).toBe(0);
  expect(readFileSync(first.path).equals(readFileSync(second.path))).toBe(true);

  const server = await startTutti([file]);
  const { id } = (await server.call('POST', '/api/takes/make', { file: 'take-1.csv', product: 'audio' })).body;
  await until(async () => /done|failed/.test((await server.get('/api/takes')).makings[0].state));
  const download = await fetch(`${server.url}/api/takes/made?id=${id}`);
  expect(Buffer.from(await download.arrayBuffer()).equals(readFileSync(first.path))).toBe(true);
  await until(async () => (await server.get('/api/status')).audio.problems[0]?.includes(`show.json:${line}:`));
  expect(tutti(['check', file]).stderr).toContain('"broken.wav" is damaged');
});

test("the user's SoundFont replaces the built-in one, which stands in for a damaged one", async () => {
  const mappings = [{ ...always({ note: 'A4' }), above: 0.5 }];
  const { files, take } = showFolder({});
  files.write('saw.sf2', new Uint8Array(BasicSoundBank.getSampleSoundBankFile()));
  const render = (soundfont) =>
    renderTake(
      files,
      take,
      files.write(`${soundfont}.json`, { version: 1, outputs: { speakers: { type: 'audio', soundfont } }, mappings }),
      `${soundfont}.out`,
    );
  const [own, damaged] = await Promise.all([render('saw.sf2'), render('tone.wav')]);
  const decay = ({ path }) => readWav(path).map((side) => peakOf(span(side, 1.5, 1.9)) / peakOf(span(side, 0, 0.4)))[0];
  expect(decay(own)).toBeGreaterThan(0.7);
  expect(decay(damaged)).toBeLessThan(0.5);
  expect(damaged.stderr).toMatch(/outputs.speakers.soundfont: "tone.wav" is not a SoundFont.*built-in sounds play/);
});

test('a render never overwrites a sound of the show, and says why it cannot be made', async () => {
  const { files, take, file } = showFolder({ mappings: [always({ loop: 'tone.wav' })] });
  expect((await renderTake(files, take, file, 'tone.wav')).stderr).toContain('is also an input');
  expect(readFileSync(files.path('tone.wav')).equals(tone)).toBe(true);
  files.write('earlier.wav', tone);
  expect((await renderTake(files, files.write('bad.csv', 'no take'), file, 'earlier.wav')).status).toBe(1);
  expect(readFileSync(files.path('earlier.wav')).equals(tone)).toBe(true);
  expect(readdirSync(files.folder).join()).not.toContain('.part');
  expect((await renderTake(files, take, file, 'no/out.wav')).stderr).toContain('its folder does not exist');
  expect((await renderTake(files, take, files.write('empty.json', { version: 1, outputs }))).stderr).toContain(
    'maps nothing',
  );
});

test('an upload is checked, copied into the show, and never overwrites another file', async () => {
  const { files, file } = showFolder({});
  const server = await startTutti([file]);
  const upload = (name, bytes) => server.call('POST', `/api/audio/files?name=${encodeURIComponent(name)}`, bytes);
  expect((await upload('Cello.WAV', tone)).body).toEqual({ file: 'sounds/Cello.wav', kind: 'sound', seconds: 1 });
  expect((await upload('Cello.wav', tone)).body.file).toBe('sounds/Cello.wav');
  expect((await upload('Cello.wav', wavOf([sine(100, 0.5)]))).body.file).toBe('sounds/Cello 2.wav');
  expect((await upload('../../up.wav', tone)).body.file).toBe('sounds/up.wav');
  expect((await upload('notes.wav', 'only text')).body.error).toMatch(/"notes.wav" is not a WAV/);
  expect((await upload('show.json', tone)).status).toBe(400);
  expect(readdirSync(files.path('sounds')).sort()).toEqual(['Cello 2.wav', 'Cello.wav', 'up.wav']);
  expect((await server.get('/api/audio/files')).sounds.map((each) => each.file)).toContain('sounds/up.wav');
});

test("files follow the rules of takes: the token, and only the show's folder", async () => {
  const { files, file } = showFolder({ mappings: [always({ loop: 'tone.wav' })] });
  const outside = scratch().write('private.wav', tone);
  symlinkSync(outside, files.path('link.wav'));
  const server = await startTutti([file]);
  for (const loop of [outside, 'link.wav', '../private.wav']) {
    const { body } = await server.call('PUT', '/api/config', { version: 1, outputs, mappings: [always({ loop })] });
    expect(body.error).toContain("is outside the show's folder");
  }
  const decoded = (key, headers) =>
    fetch(`${server.url}/api/audio/decoded?key=${key}`, { headers }).then(({ status }) => status);
  await until(async () => (await decoded('loop:tone.wav')) === 200);
  expect([await decoded('once:link.wav'), await decoded('built-in/0/128')]).toEqual([400, 400]);

  // A page from another port of this computer may watch, but has no token.
  const origin = 'http://127.0.0.1:1';
  expect(await decoded('loop:tone.wav', { origin })).toBe(401);
  expect((await server.call('POST', '/api/audio/files?name=a.wav', tone, { origin })).status).toBe(401);
  const socket = new WebSocket(`${server.url.replace('http', 'ws')}/ws/audio`, { origin });
  expect(JSON.parse((await once(socket, 'message'))[0])).toEqual({ type: 'role', role: 'refused' });
  expect(existsSync(files.path('sounds'))).toBe(false);
});

test('a take that begins in the middle of a track is rendered from that place', async () => {
  const { files } = showFolder({});
  const act = new Float32Array(300 * 8000);
  act.set(sine(600, 200, 0.3, 8000), 100 * 8000);
  files.write('act.wav', wavOf([act], 8000));
  const sources = { demo: { type: 'simulate', dancers: 1 } };
  const file = files.write('show.json', {
    version: 1,
    sources,
    outputs,
    scenes: { one: { track: { file: 'act.wav' } } },
  });
  const server = await startTutti([file]);
  await server.call('POST', '/api/rewind', { seconds: 101 });
  await until(async () => (await server.get('/api/status')).audio.track.position > 101);
  await server.call('POST', '/api/record', { on: true });
  const recording = async () => (await server.get('/api/status')).recording;
  await until(async () => (await recording()).seconds > 1);
  await server.call('POST', '/api/record', { on: false });
  const { path, stderr } = await renderTake(files, files.path(basename((await recording()).file)), file);
  expect(stderr).toContain('Wrote');
  expect(amplitudeAt(span(readWav(path)[0], 0.1, 0.2), 600)).toBeCloseTo(0.3, 1);
});
