// Unsaved edits, learnt ranges and takes must survive whatever happens to the process or to the show's files.
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { revisionOf } from '../../src/config/file.ts';
import { gesture, samplesOf, tableOf } from '../support/movement.js';
import { connect, fakeMidiDriver, startTutti, tutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const SHOW = {
  version: 1,
  sources: { take: { type: 'replay', files: ['take.csv'], loop: true } },
  outputs: { web: { type: 'ws' }, synth: { type: 'midi', port: 'Synth' } },
  mappings: [{ from: '/dancer/a/level', in: 'auto', to: { output: 'web', address: '/level' } }],
  scenes: { first: [], second: [] },
};
const EDITED = { ...SHOW, seed: 77 };

/** A folder with the shows `a.json` and `b.json`, and the means to start and kill Tutti in it. */
function showFolder(show = SHOW) {
  const [files, home] = [scratch(), scratch()];
  files.write('take.csv', tableOf(samplesOf({ a: gesture(1) }, 4)));
  for (const name of ['a.json', 'b.json']) files.write(name, show);
  const midi = fakeMidiDriver(home, ['Synth']);
  const statesFolder = home.path('tutti/shows');
  const states = () =>
    readdirSync(statesFolder)
      .filter((name) => /^\w+\.json$/.test(name))
      .map((name) => JSON.parse(readFileSync(join(statesFolder, name), 'utf8')));
  async function start(name, flags = [], preload = []) {
    const env = { ...midi.options.env, XDG_CONFIG_HOME: home.folder };
    const server = await startTutti([files.path(name), ...flags], { preload: [midi.options.preload, ...preload], env });
    const stored = (check = () => true) =>
      until(() => states().some((state) => state.player?.pid === server.child.pid && check(state)));
    return Object.assign(server, {
      stored,
      end: (signal) => server.child.kill(signal) && server.exited,
      status: () => server.get('/api/status'),
      seed: async () => (await server.get('/api/config')).seed,
      range: async () => (await server.get('/api/mappings'))[0].instances[0]?.range,
      post: async (route, body) => expect((await server.call('POST', `/api/${route}`, body)).status).toBe(200),
      async edit() {
        await server.call('PUT', '/api/config', EDITED);
        await stored(({ unsaved }) => unsaved);
      },
    });
  }
  const keptFiles = () => readdirSync(files.folder).filter((name) => name.includes('.unsaved-'));
  const keptSeeds = () => keptFiles().map((name) => JSON.parse(readFileSync(files.path(name), 'utf8')).seed);
  return { files, home, midi, start, keptFiles, keptSeeds };
}

test('edits come back when their show is opened after a crash, even if Tutti started with another', async () => {
  const { start } = showFolder();
  const first = await start('b.json');
  await first.edit();
  await first.end('SIGKILL');
  const second = await start('a.json');
  await second.post('shows/open', { file: 'b.json' });
  expect(await second.seed()).toBe(77);
  expect((await second.status()).resumed).toContain('unsaved edits are restored');
});

test.for([
  ['the show that the command names', undefined],
  ['a show that was opened later', 'shows/open'],
  ['a new show', 'shows/new'],
])('--fresh keeps the edits to %s as a show in the folder, and says so until it is opened', async ([, route]) => {
  const { start, keptFiles, keptSeeds } = showFolder();
  const first = await start('a.json');
  if (route) await first.post(route, route === 'shows/open' ? { file: 'b.json' } : {});
  await first.edit();
  await first.end('SIGKILL');
  const second = await start('a.json', ['--fresh']);
  const [file] = keptFiles();
  expect([await second.seed(), keptSeeds()]).toEqual([undefined, [77]]);
  expect((await second.status()).warnings).toEqual([expect.stringContaining(file)]);
  await second.post('shows/open', { file });
  expect([await second.seed(), (await second.status()).warnings]).toEqual([77, []]);
});

test('edits outlast a file that goes and returns, and a typo that is undone; a real change puts them in a file', async () => {
  const { files, start, keptSeeds } = showFolder();
  const server = await start('a.json');
  const problem = async () => (await server.status()).config.problem;
  await server.edit();
  for (const spoil of [() => renameSync(files.path('a.json'), files.path('away')), () => files.write('a.json', '{')]) {
    spoil();
    await until(problem);
    files.write('a.json', SHOW);
    await until(async () => !(await problem()));
    expect([await server.seed(), keptSeeds()]).toEqual([77, []]);
  }
  files.write('a.json', { ...SHOW, seed: 5 });
  await until(async () => (await server.seed()) === 5);
  expect(keptSeeds()).toEqual([77]);
  expect((await server.status()).warnings[0]).toContain('changed in another program');
});

test('a clean stop and a switch keep edits as a file, unless the user discards them', async () => {
  const { start, keptSeeds } = showFolder();
  const first = await start('a.json');
  await first.edit();
  await first.end('SIGTERM');
  expect(keptSeeds()).toEqual([77]);
  const second = await start('a.json');
  expect((await second.status()).warnings).toEqual([expect.stringContaining('stopped before they were saved')]);
  await second.edit();
  await second.post('shows/open', { file: 'b.json', discard: true });
  expect(keptSeeds()).toEqual([77]);
  await second.edit();
  await second.post('shows/new');
  expect(keptSeeds()).toEqual([77, 77]);
});

test.for(['a.json', 'b.json'])('after a crash, a typo in %s does not stop the show from resuming', async (file) => {
  const { files, start } = showFolder({ ...SHOW, seed: 3 });
  const first = await start('a.json');
  await first.post('shows/open', { file });
  await first.post('scene', { name: 'second' });
  await first.stored(({ scene }) => scene === 'second');
  files.write(file, '{"version": 1,, }');
  await first.end('SIGKILL');
  const second = await start('a.json');
  expect(await second.status()).toMatchObject({
    scene: 'second',
    config: { file, problem: expect.stringContaining(`${file}:1:`) },
    resumed: expect.stringContaining('the text that was playing'),
  });
  expect(await second.seed()).toBe(3);
  expect(tutti(['check', files.path(file)]).status).toBe(1);
  await second.end('SIGTERM');
  await expect(start(file)).rejects.toThrow('did not start');
});

test("a new show's edits are found after an upgrade has changed the text that a new show begins with", async () => {
  const { files, home, start } = showFolder();
  const nameOf = (identity) => `tutti/shows/${revisionOf(JSON.stringify(identity))}`;
  const command = [process.cwd(), files.path('a.json'), Array(5).fill(null)];
  const [revision, player] = ['5cbdf196b22126c3', { pid: 4194999, boot: 0 }];
  const empty = { recording: false, faders: [], played: [], mappings: [], ranges: [] };
  mkdirSync(home.path('tutti/shows'), { recursive: true });
  home.write(`${nameOf(files.path('a.json'))}.opened.json`, { version: 1, player });
  const unsaved = '{"version":1,"seed":77}';
  home.write(`${nameOf([command, revision])}.json`, { version: 1, player, revision, unsaved, ...empty });
  expect(await (await start('a.json')).seed()).toBe(77);
});

test('a show that was held at a crash comes back held, in its scene', async () => {
  const { start } = showFolder();
  const first = await start('a.json');
  await first.post('go');
  await first.post('hold');
  await first.stored(({ held }) => held);
  await first.end('SIGKILL');
  expect(await (await start('a.json')).status()).toMatchObject({ held: true, scene: 'second' });
});

test('inputs that are restored after a crash, or left from another show, trigger nothing until they move', async () => {
  const { midi, start } = showFolder({
    ...SHOW,
    mappings: [
      { from: '/input/cue', above: 0.5, to: { scene: 'second' } },
      { from: '/input/pad', above: 0.5, to: { output: 'synth', note: 60 } },
      { from: '/input/pad', to: { output: 'synth', cc: 20 } },
    ],
  });
  const count = (status, number) => midi.bytes().filter((bytes) => bytes[0] === status && bytes[1] === number).length;
  const framesPass = async (server) => {
    const before = (await server.status()).counters.frames;
    await until(async () => (await server.status()).counters.frames > before + 30);
  };
  const first = await start('a.json');
  await framesPass(first);
  for (const name of ['cue', 'pad']) await first.post('input', { name, value: 1 });
  await until(() => count(0x90, 60) === 1 && count(0xb0, 20) === 1);
  await first.post('scene', { name: 'first' });
  await first.stored(({ scene, faders }) => scene === 'first' && faders.length === 2);
  await first.end('SIGKILL');

  const second = await start('a.json');
  await until(() => count(0xb0, 20) === 2);
  await framesPass(second);
  expect([(await second.status()).scene, count(0x90, 60)]).toEqual(['first', 1]);
  await second.post('shows/open', { file: 'b.json' });
  await framesPass(second);
  expect([(await second.status()).scene, count(0x90, 60)]).toEqual(['first', 1]);
  for (const value of [0, 1]) await second.post('input', { name: 'pad', value });
  await until(() => count(0x90, 60) === 2);
});

test('the first press of a pad plays in a show that was opened while nothing moved', async () => {
  const mappings = [{ from: '/input/pad', above: 0.5, to: { output: 'synth', note: 60 } }];
  const { midi, start } = showFolder({ ...SHOW, sources: {}, mappings });
  const server = await start('a.json');
  await server.post('shows/open', { file: 'b.json' });
  await server.post('input', { name: 'pad', value: 1 });
  await until(async () => (await server.status()).counters.frames > 30);
  expect(midi.bytes().filter(([status]) => status === 0x90)).toHaveLength(1);
});

test('opening the show that is playing changes nothing, and its frozen ranges travel with a copy of the folder', async () => {
  const { files, start } = showFolder();
  const server = await start('a.json');
  await until(async () => (await server.range())?.[1] < 1);
  await server.post('freeze');
  await server.post('scene', { name: 'second' });
  await server.stored(({ mappings }) => mappings[0]?.frozen.length > 0);
  const range = await server.range();
  await server.post('shows/open', { file: 'a.json' });
  expect([(await server.status()).scene, await server.range()]).toEqual(['second', range]);

  const elsewhere = scratch();
  cpSync(files.folder, elsewhere.folder, { recursive: true, filter: (path) => !path.endsWith('.tmp') });
  const copy = await startTutti([elsewhere.path('a.json')]);
  const mapping = await until(async () => (await copy.get('/api/mappings')).find(({ instances }) => instances[0]));
  expect(mapping).toMatchObject({ freeze: true, instances: [{ range }] });
  expect((await copy.get('/api/shows')).shows).toHaveLength(2);
});

test('a style keeps its example when the take is moved into takes/', async () => {
  const show = { version: 1, styles: { wave: [{ file: 'take.csv' }] } };
  const { files, start } = showFolder(show);
  const server = await start('a.json');
  const style = async (i) => (await server.status()).styles[i]?.examples[0];
  const before = await until(() => style(0));
  mkdirSync(files.path('takes'));
  renameSync(files.path('take.csv'), files.path('takes/take.csv'));
  await server.call('PUT', '/api/config', { ...show, styles: { ...show.styles, sway: [{ simulated: 'sway' }] } });
  await until(() => style(1));
  expect([before.dancers, await style(0)]).toEqual([['a'], before]);
});

test('an edit does not wait while styles are being trained', async () => {
  const { files, start } = showFolder({ version: 1 });
  files.write('long.csv', tableOf(samplesOf({ a: gesture(1), b: gesture(2) }, 90)));
  const styles = Object.fromEntries(
    Array.from({ length: 64 }, (_, i) => [`s${i}`, [{ file: 'long.csv', from: i, to: i + 20 }]]),
  );
  const server = await start('a.json');
  for (const seed of [1, 2, 3, 4, 5]) await server.call('PUT', '/api/config', { version: 1, styles, seed });
  expect([await server.seed(), (await server.status()).styles[0].examples]).toEqual([5, []]);
});

test('a step of the system clock does not make a second Tutti take the first for crashed', async () => {
  const { home, start } = showFolder();
  await (await start('a.json')).edit();
  const stepped = home.write('clock.cjs', 'const { now } = Date; Date.now = () => now() + 120_000;');
  const second = await start('a.json', [], [stepped]);
  expect([(await second.status()).resumed, await second.seed()]).toEqual([undefined, undefined]);
  expect(second.stderr).toContain('Another Tutti is playing');
});

test("Save keeps the file's mode and outlasts a passing EPERM, and a start removes what a kill left", async () => {
  const { files, home, start } = showFolder();
  chmodSync(files.path('a.json'), 0o666);
  const leftover = files.write('.a.json.4194999-0.tmp', '{');
  const scanner = home.write(
    'scanner.cjs',
    `const fs = require('node:fs/promises');
    const { rename } = fs;
    let refusals = 2;
    fs.rename = (from, to) =>
      to.endsWith('/a.json') && refusals-- > 0 ? Promise.reject(Object.assign(new Error(), { code: 'EPERM' })) : rename(from, to);
    require('node:module').syncBuiltinESMExports();`,
  );
  const server = await start('a.json', [], [scanner]);
  expect(existsSync(leftover)).toBe(false);
  await server.edit();
  const headers = { 'if-match': (await server.status()).config.savedRevision };
  expect((await server.call('POST', '/api/config/save', '', headers)).status).toBe(200);
  expect(JSON.parse(readFileSync(files.path('a.json'), 'utf8')).seed).toBe(77);
  expect(statSync(files.path('a.json')).mode & 0o777).toBe(0o666);
});

test("one show's controllers and programs are not sent to the next show's output", async () => {
  const outputs = { synth: { type: 'midi', port: false, programs: { 1: 41 } } };
  const mappings = [{ from: '/sensor/a/online', to: { output: 'synth', cc: 7 } }];
  const { files, start } = showFolder({ ...SHOW, outputs, mappings });
  files.write('b.json', { version: 1, outputs: { synth: { type: 'midi', port: false } } });
  const server = await start('a.json');
  const midiState = async () => {
    const client = await connect(server.url);
    client.send({ type: 'watch', midi: true });
    client.send('not a message');
    await until(() => client.of('error')[0]);
    return client.of('midi').map(({ bytes }) => bytes);
  };
  await until(async () => (await midiState()).length === 2);
  await server.post('shows/open', { file: 'b.json' });
  expect(await midiState()).toEqual([]);
});

test('a line break in a name cannot forge a line of the log', async () => {
  const { start } = showFolder();
  const server = await start('a.json');
  await server.call('PUT', '/api/config', {
    ...SHOW,
    outputs: { ...SHOW.outputs, x: { type: 'midi', port: 'a\nwarning: forged' } },
  });
  await until(() => server.stderr.includes('forged'));
  expect(server.stderr).not.toMatch(/^warning: forged/m);
});
