import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gesture, samplesOf, tableOf } from '../support/movement.js';
import { connect, fakeMidiDriver, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const level = (name, more) => ({ name, from: '/dancer/a/level', ...more, to: { output: 'web', address: `/${name}` } });
const SHOW = {
  version: 1,
  sources: { take: { type: 'replay', files: ['take.csv'], loop: true } },
  outputs: { web: { type: 'ws' }, synth: { type: 'midi', port: 'Synth' } },
  mappings: [
    level('learns', { in: 'auto' }),
    level('other'),
    { from: '/sensor/a/online', above: 0.5, to: { output: 'synth', channel: 3, note: 60 } },
  ],
  scenes: { first: [], second: [] },
};

/** A show that can be killed, stopped and started again. */
function restartableShow(...flags) {
  const files = scratch();
  files.write('take.csv', tableOf(samplesOf({ a: gesture(1) }, 4)));
  const file = files.write('show.json', SHOW);
  const midi = fakeMidiDriver(files, ['Synth']);
  const env = { ...midi.options.env, XDG_CONFIG_HOME: files.path('home'), TMPDIR: files.folder };
  const stateFile = () => {
    const folder = files.path('home/tutti/shows');
    return join(
      folder,
      readdirSync(folder).find((name) => /^\w+\.json$/.test(name)),
    );
  };
  const state = () => JSON.parse(readFileSync(stateFile(), 'utf8'));
  async function start(...more) {
    const server = await startTutti([file, ...flags, ...more], { ...midi.options, env });
    server.end = (signal) => server.child.kill(signal) && server.exited;
    server.range = async () => (await server.get('/api/mappings'))[0].instances[0]?.range;
    return server;
  }
  /** Edits, freezes, mutes, solos, records and changes scene, and waits until the state on disk has all that. */
  async function operate(server) {
    await until(async () => (await server.range())?.[1] < 1);
    await server.call('PUT', '/api/config', { ...SHOW, dancers: { ana: { leftArm: '7' } } });
    for (const [command, body] of [
      ['freeze'],
      ['input', { name: 'fader', value: 0.25 }],
      ['mute', { mapping: 'other' }],
      ['solo', { mapping: 'learns' }],
      ['record'],
    ])
      expect((await server.call('POST', `/api/${command}`, body)).status).toBe(200);
    await server.call('POST', '/api/scene', { name: 'second' });
    await until(() => state().scene === 'second');
    return server.range();
  }
  return { files, midi, stateFile, state, start, operate };
}

test('after a kill the whole show is restored, and after a clean stop only its ranges are', async () => {
  const { files, midi, stateFile, state, start, operate } = restartableShow();
  const first = await start();
  await until(() => midi.bytes().some(([status]) => status === 0x92));
  const range = await operate(first);
  await first.end('SIGKILL');
  expect(statSync(stateFile()).mode & 0o077).toBe(0);

  const sentBefore = midi.bytes().length;
  const second = await start();
  const status = await second.get('/api/status');
  expect(status).toMatchObject({
    scene: 'second',
    muted: ['other'],
    soloed: ['learns'],
    recording: { state: 'recording' },
  });
  expect(status.resumed).toMatch(/resumed.*"second".*unsaved edits.*new file/);
  expect((await second.get('/api/config')).dancers).toEqual({ ana: { leftArm: '7' } });
  expect(await until(second.range)).toEqual(range);
  expect(second.stderr).toContain(status.resumed);
  const client = await connect(second.url, ['/input/fader']);
  expect((await until(() => client.of('frame')[0])).values).toEqual({ '/input/fader': 0.25 });
  expect(readdirSync(files.folder).filter((name) => name.startsWith('take-'))).toHaveLength(2);
  expect(midi.bytes().slice(sentBefore)).toEqual(
    expect.arrayContaining([
      [0x82, 60, 0],
      [0xb2, 123, 0],
    ]),
  );
  await second.end('SIGTERM');
  expect(state().player).toBeUndefined();

  const third = await start();
  const afterStop = await third.get('/api/status');
  expect(afterStop).toMatchObject({ scene: 'first', muted: [], soloed: [], recording: null });
  expect([afterStop.resumed, (await third.get('/api/config')).dancers]).toEqual([undefined, undefined]);
  expect(await until(third.range)).toEqual(range);
});

test('a file that has changed meanwhile wins, the edits are kept aside, and --fresh starts from the beginning', async () => {
  const { files, state, start, operate } = restartableShow();
  const first = await start();
  await operate(first);
  await first.end('SIGKILL');
  files.write('show.json', { ...SHOW, seed: 5, mappings: SHOW.mappings.toReversed() });

  const second = await start();
  const status = await second.get('/api/status');
  expect(status).toMatchObject({ scene: 'second', muted: ['other'] });
  expect(await second.get('/api/config')).toMatchObject({ seed: 5 });
  expect(readFileSync(files.path(/kept in (\S+json)/.exec(status.warnings[0])[1]), 'utf8')).toContain('leftArm');
  await until(() => state().player.pid === second.child.pid);
  await second.end('SIGKILL');

  expect(await (await start('--fresh')).get('/api/status')).toMatchObject({
    scene: 'first',
    muted: [],
    recording: null,
  });
});

test('a show that was opened in the dashboard is the one that resumes, and a clean stop forgets that', async () => {
  const { files, start } = restartableShow();
  files.write('other.json', { ...SHOW, scenes: { dawn: [], dusk: [] } });
  const first = await start();
  expect((await first.call('POST', '/api/shows/open', { file: 'other.json' })).status).toBe(200);
  await first.call('POST', '/api/scene', { name: 'dusk' });
  const folder = files.path('home/tutti/shows');
  const states = () => readdirSync(folder).filter((name) => name.endsWith('.json'));
  await until(() => states().some((name) => readFileSync(join(folder, name), 'utf8').includes('"scene":"dusk"')));
  await first.end('SIGKILL');
  const second = await start();
  expect(await second.get('/api/status')).toMatchObject({ scene: 'dusk', config: { file: 'other.json' } });
  await second.end('SIGTERM');
  const third = await (await start()).get('/api/status');
  expect([third.config.file, third.resumed]).toEqual(['show.json', undefined]);
});

test('the token survives a kill, an upload is removed, and a damaged state does not prevent a start', async () => {
  const { files, stateFile, start } = restartableShow('--host', '::ffff:127.0.0.1');
  const first = await start();
  const [, token] = await until(() => /the token (\w+)/.exec(first.stderr));
  const headers = { authorization: `Bearer ${token}` };
  expect((await first.call('POST', '/api/replay', readFileSync(files.path('take.csv')), headers)).status).toBe(200);
  const copies = () => readdirSync(files.folder).filter((name) => name.startsWith('tutti-'));
  await until(stateFile);
  await first.end('SIGKILL');
  expect(copies()).toHaveLength(1);
  writeFileSync(stateFile(), '{"version":1,"sce');

  const second = await start();
  expect((await second.call('POST', '/api/panic')).status).toBe(401);
  expect((await second.call('POST', '/api/panic', '', headers)).status).toBe(200);
  await until(() => second.stderr.includes('it is damaged') && copies().length === 0);

  files.write('show.json', '{"version": 1, "password": hunter2}');
  const problemFor = async (as) => (await second.call('GET', '/api/status', undefined, as)).body.config.problem;
  expect(await until(() => problemFor(headers))).toContain('hunter2');
  expect(await problemFor()).toMatch(/^The config file has a fault[^2]*$/);
});

test('a state that cannot be written and a token that is not needed each give a warning', async () => {
  const files = scratch();
  const server = await startTutti(['--token', 'abc'], { env: { XDG_CONFIG_HOME: files.write('a-file', '') } });
  await until(() => server.stderr.includes('will not resume after a crash'));
  expect(server.stderr).toContain('The token is not asked for');
  await until(async () => (await server.get('/api/status')).counters.frames > 0);
});
