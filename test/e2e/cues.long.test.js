// A show is run as a stage manager would run it, with liblo as the cueing program and a MIDI pedal.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { sounding } from '../support/midi.js';
import { gesture, samplesOf, tableOf } from '../support/movement.js';
import { needProgram } from '../support/needs.js';
import { connect, fakeMidiDriver, freeUdpPort, oscdump, startTutti, tutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const [GO_PEDAL, HOLD_PEDAL] = [64, 66];
/** Longer than a double press, and than the interval at which OSC values and a take's cues are repeated. */
const [BETWEEN_PRESSES_MS, REPEAT_MS] = [600, 1200];

const sceneOf = (number, more) => ({
  note: `Note ${number}`,
  send: [
    { output: 'qlab', address: `/cue/${number}/start` },
    { output: 'synth', channel: 16, program: 10 + number },
  ],
  mappings: [{ from: '/sensor/a/online', above: 0.5, to: { output: 'synth', channel: number, note: 60 + number } }],
  ...more,
});

async function theatre(context) {
  const files = scratch();
  const [qlab, port, midi] = [await oscdump(context), await freeUdpPort(), fakeMidiDriver(files, ['Synth', 'Pedals'])];
  files.write('dance.csv', tableOf(samplesOf({ a: gesture(1) }, 120)));
  const show = {
    version: 1,
    control: { port },
    sources: { dancers: { type: 'replay', files: ['dance.csv'], loop: true }, feet: { type: 'midi', port: 'Pedals' } },
    // The low rate keeps oscdump's pipe from filling while the test waits for `analyze`.
    outputs: { qlab: { type: 'osc', port: qlab.port, bundle: false, rate: 5 }, synth: { type: 'midi', port: 'Synth' } },
    mappings: [
      { from: `/input/feet/cc/${GO_PEDAL}`, to: { command: 'go' } },
      { from: `/input/feet/cc/${HOLD_PEDAL}`, to: { command: 'toggleHold' } },
      { from: '/dancer/a/level', to: { output: 'qlab', address: '/volume', args: [2, true], type: ['int', 'float'] } },
      { from: '/sensor/a/online', above: 0.5, to: { output: 'qlab', address: '/gate' } },
    ],
    scenes: { one: sceneOf(1), 'two, "slow"': sceneOf(2, { fadeMs: 400 }), three: sceneOf(3) },
  };
  const file = files.write('show.json', show);
  async function start() {
    const env = { ...midi.options.env, XDG_CONFIG_HOME: files.path('home') };
    const server = await startTutti([file], { ...midi.options, env });
    server.status = () => server.get('/api/status');
    server.reaches = (wanted) => until(async () => expect(await server.status()).toMatchObject(wanted) ?? true);
    await until(async () => (await server.status()).sources.every(({ state }) => state === 'running'));
    return server;
  }
  return {
    ...{ files, file, show, qlab, midi, start },
    cues: () =>
      qlab
        .messages()
        .flatMap(({ address }) => address.match(/^\/cue\/(\d+)/)?.[1] ?? [])
        .join(''),
    hears: (...notes) => until(() => String(sounding(midi.bytes())) === String(notes)),
    press: (pedal) => [midi.play([0xb0, pedal, 127]), midi.play([0xb0, pedal, 0])],
    oscsend: (...args) => spawnSync(needProgram(context, 'oscsend'), ['127.0.0.1', port, ...args]),
  };
}

test('cues come by HTTP, WebSocket, OSC and a pedal, and a hold silences everything and outlasts a crash', async (context) => {
  const { qlab, midi, start, cues, hears, press, oscsend, files, show } = await theatre(context);
  let server = await start();
  await hears('1:61');
  await server.reaches({ scene: 'one', note: 'Note 1', nextScene: 'two, "slow"', nextNote: 'Note 2', held: false });
  await until(() => qlab.messages('/volume').length);
  expect([qlab.messages('/volume')[0].types, qlab.messages('/cue/1/start')[0].args]).toEqual(['if', []]);

  const socket = await connect(server.url);
  for (const type of ['go', 'go']) socket.send({ type });
  await hears('2:62');
  await sleep(BETWEEN_PRESSES_MS);
  press(GO_PEDAL);
  await hears('3:63');
  await server.reaches({ nextScene: null });
  oscsend('/tutti/back');
  await hears('2:62');

  press(HOLD_PEDAL);
  await hears();
  await until(() => qlab.messages('/gate').at(-1).value === 0);
  const counts = () => [qlab.messages().length, midi.bytes().filter(([status]) => status >> 4 === 9).length];
  const before = counts();
  await sleep(REPEAT_MS);
  server.child.kill('SIGKILL');
  await server.exited;
  server = await start();
  await server.reaches({ scene: 'two, "slow"', held: true });
  await until(async () => (await server.status()).time > 0.5);
  expect([counts(), cues()]).toEqual([before, '1232']);

  await server.call('POST', '/api/go');
  oscsend('/tutti/hold', 'i', '0');
  await hears('3:63');
  await until(() => cues() === '12323');

  // The other show's output is a new one, which has to open before its first scene's message can go.
  const outputs = { qlab: { type: 'osc', port: qlab.port } };
  files.write('other.json', {
    version: 1,
    outputs,
    control: show.control,
    scenes: { a: { send: sceneOf(9).send.slice(0, 1) } },
  });
  expect((await server.call('POST', '/api/shows/open', { file: 'other.json' })).status).toBe(200);
  await until(() => cues() === '123239');
});

test('a take keeps its cues for its replay, its MIDI file and its report, and the operator can override them', async (context) => {
  const { files, file, start, hears, press, cues } = await theatre(context);
  const server = await start();
  await server.call('POST', '/api/scene', { name: 'two, "slow"' });
  await hears('2:62');
  await server.call('POST', '/api/record');
  for (const pedal of [GO_PEDAL, HOLD_PEDAL, HOLD_PEDAL, undefined]) {
    await sleep(REPEAT_MS);
    if (pedal) press(pedal);
  }
  await hears('3:63');
  await server.call('POST', '/api/record', { on: false });
  const take = (await server.status()).recording.file;

  const notesOf = (path) =>
    parseMidi(readFileSync(path))
      .tracks.flat()
      .flatMap(({ type, noteNumber }) => (type === 'noteOn' ? noteNumber : []));
  const [mid, html] = [files.path('take.mid'), files.path('take.html')];
  const analyze = (...flags) =>
    tutti(['analyze', take, '--config', file, '--midi', mid, '--select', '/ensemble/level', ...flags]);
  expect([analyze('--report', html).stderr.match(/warning.*/), notesOf(mid)]).toEqual([null, [62, 63, 63]]);
  const programs = parseMidi(readFileSync(mid))
    .tracks.flat()
    .filter(({ type, channel }) => type === 'programChange' && channel === 15);
  expect(programs.map(({ programNumber }) => programNumber + 1).filter((program) => program > 10)).toEqual([12, 13]);
  expect(readFileSync(html, 'utf8')).toMatch(/<h2>Cues.*two, .*slow.*three.*Held.*?for 1/s);
  expect([analyze('--no-cues').status, notesOf(mid)]).toEqual([0, [61]]);

  await server.call('POST', '/api/scene', { name: 'one' });
  await until(() => cues().endsWith('31'));
  const before = cues();
  await server.call('POST', '/api/takes/play', { file: basename(take) });
  await server.reaches({ held: true, scene: 'three', following: true });
  await until(() => cues().startsWith(`${before}232`));

  await server.call('POST', '/api/scene', { name: 'one' });
  await server.call('POST', '/api/seek', { seconds: 2 });
  await sleep(REPEAT_MS);
  expect(await server.status()).toMatchObject({ scene: 'one', held: false, following: false });
  await server.call('POST', '/api/follow');
  await server.reaches({ held: true, scene: 'three' });
  await server.call('POST', '/api/eject');
  await server.reaches({ held: false, following: null });
  expect(server.stderr).not.toMatch(/^warning/m);
});

test('with no dancer, a fade runs its course, and the first press of a pedal counts in a show that has just been opened', async () => {
  const files = scratch();
  const show = {
    version: 1,
    sources: { dancers: { type: 'osc', host: '127.0.0.1', port: await freeUdpPort() } },
    mappings: [{ from: '/input/pedal', to: { command: 'go' } }],
    scenes: { one: {}, two: { fadeMs: 60_000 } },
  };
  const server = await startTutti([files.write('show.json', show)]);
  const status = () => server.get('/api/status');
  await server.call('POST', '/api/shows/open', { file: basename(files.write('other.json', show)) });
  await server.call('POST', '/api/input', { name: 'pedal', value: 1 });
  await until(async () => (await status()).scene === 'two');

  const idle = await startTutti([files.path('show.json')]);
  await idle.call('POST', '/api/go');
  expect(await until(async () => (await idle.get('/api/status')).fade)).toBeLessThan(1);
});
