import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { gesture, samplesOf, tableOf } from '../support/movement.js';
import { connect, oscdump, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const TAKE = tableOf(samplesOf({ ana: gesture(1), ben: gesture(2, 0.05) }, 6, 50));
const synth = { type: 'midi', port: false };

async function start(config, args = []) {
  const files = scratch();
  const server = await startTutti([files.write('show.json', { version: 1, ...config }), ...args]);
  const post = async (path, body = {}) => (await server.call('POST', `/api/${path}`, body)).body;
  return { files, server, post, status: () => server.get('/api/status') };
}

test('shows can be saved under a name, listed, opened and created, but only within the folder', async () => {
  const mappings = [{ name: 'm', from: '/ensemble/level', to: { output: 'synth', cc: 1 } }];
  const { files, server, post, status } = await start({ outputs: { synth }, mappings, scenes: { a: [], b: [] } });
  files.write('package.json', { version: '1.0.0' });
  files.write('broken.json', '{ "version": 1, "outpts": {} }');
  symlinkSync(scratch().write('outside.json', { version: 1 }), files.path('link.json'));
  const original = readFileSync(files.path('show.json'), 'utf8');

  for (const name of ['../up', 'a/b', '.hidden', 'nul'])
    expect((await post('shows/save', { name })).error).toMatch("cannot be a file's name");
  expect((await post('shows/save', { name: 'show' })).error).toMatch('exists already');
  expect(await post('shows/save', { name: 'Première nuit' })).toMatchObject({ file: 'Première nuit.json' });
  expect(readFileSync(files.path('Première nuit.json'), 'utf8')).toBe(original);
  const { shows } = await server.get('/api/shows');
  expect(shows.map(({ file }) => file).sort()).toEqual(['Première nuit.json', 'broken.json', 'show.json']);
  files.write('Première nuit.json', original.replace('"b"', '"c"'));
  await until(async () => (await status()).scenes.includes('c'));

  await post('scene', { name: 'c' });
  await post('mute', { mapping: 'm' });
  for (const file of ['link.json', '../show.json', 'package.json'])
    expect((await post('shows/open', { file })).error).toMatch('has no show');
  expect((await post('shows/open', { file: 'broken.json' })).error).toMatch('outpts');
  expect(await status()).toMatchObject({ scene: 'c', muted: ['m'], config: { file: 'Première nuit.json' } });
  await post('shows/open', { file: 'show.json' });
  expect(await status()).toMatchObject({ scene: 'a', muted: [], config: { file: 'show.json' } });
  await post('shows/new');
  expect(await status()).toMatchObject({ scenes: [], config: { file: null } });
  await post('shows/save', { name: 'next' });
  expect(existsSync(files.path('next.json'))).toBe(true);
});

test('a take is listed, outlined, played, looped and marked, and gives MIDI and a report', async () => {
  const mappings = [{ from: '/dancer/ana/level', above: 0.2, to: { output: 'synth', note: 'A4' } }];
  const { files, server, post, status } = await start({ outputs: { synth }, mappings });
  const file = 'takes/monday.csv';
  mkdirSync(files.path('takes'));
  files.write(file, TAKE);
  files.write('notes.txt', 'Dear diary');
  const list = () => server.get('/api/takes');
  expect(await list()).toMatchObject({ takes: [{ file, markers: [] }], playing: null });
  expect((await post('takes/play', { file: 'show.json' })).error).toMatch('has no take');
  expect((await post('mark')).error).toMatch('Start recording');

  const { duration, dancers } = await server.get(`/api/takes/outline?file=${file}`);
  expect([duration, ...dancers.map(({ name }) => name)]).toEqual([5.98, 'ana', 'ben']);
  expect(dancers[0].levels[20]).toBeGreaterThan(2 * dancers[1].levels[20]);

  await post('takes/play', { file });
  expect((await post('loop', { from: 4, to: 4 })).error).toMatch('at least');
  await post('loop', { from: 4, to: 5 });
  await until(async () => (await status()).sources[0].playback.position > 4.1);
  await post('mark', { name: '<lift>' });
  const { takes, playing } = await list();
  expect([playing, (await status()).sources[0].playback.span]).toEqual([file, [4, 5]]);
  expect(takes[0].markers).toEqual([{ name: '<lift>', time: expect.toSatisfy((time) => time >= 4 && time <= 5) }]);

  const made = async (product) => {
    const { id } = await post('takes/make', { file, product });
    await until(async () => /done|failed/.test((await list()).makings.at(-1).state));
    return Buffer.from(await (await fetch(`${server.url}/api/takes/made?id=${id}`)).arrayBuffer());
  };
  const notes = parseMidi(await made('midi'))
    .tracks.flat()
    .filter(({ type }) => type === 'noteOn');
  expect([...new Set(notes.map(({ noteNumber }) => noteNumber))]).toEqual([69]);
  expect(String(await made('features'))).toMatch(/^time,.*\/pair\/ana\/ben\/lag.*\n5\.98,/s);
  expect(String(await made('report'))).toMatch(/<h2>Markers.*&#60;lift&#62;/s);

  await post('takes/unmark', { file, ...takes[0].markers[0] });
  expect((await list()).takes[0].markers).toEqual([]);
  files.write(`${file}.markers.json`, 'my notes');
  expect((await post('mark')).error).toMatch('Mend it');
  expect(readFileSync(files.path(`${file}.markers.json`), 'utf8')).toBe('my notes');
});

test('an output sends a test message, and a swept controller moves alone and is then restored', async (context) => {
  const dump = await oscdump(context);
  const outputs = { synth, max: { type: 'osc', port: dump.port } };
  const mappings = [{ from: '/sensor/sim1.leftArm/ax', in: [-1, 1], to: { output: 'synth', cc: 20 } }];
  const { server, post } = await start({ outputs, mappings }, ['--simulate']);
  const latest = () => server.get('/api/outputs/latest?output=max');
  await latest();
  await post('outputs/test', { output: 'max', address: '/hello' });
  expect((await until(() => dump.messages('/hello')[0])).value).toBe(1);
  expect(await latest()).toEqual([{ address: '/hello', value: 1 }]);
  expect((await post('outputs/test', { output: 'mux' })).error).toMatch('Did you mean "max"');

  const client = await connect(server.url);
  const heard = () => client.of('midi').map(({ bytes }) => bytes);
  client.send({ type: 'watch', midi: true });
  await until(() => heard().length > 1);
  await post('outputs/sweep', { output: 'synth', channel: 2, cc: 7 });
  await until(() => heard().some(([, cc]) => cc === 7) && heard().at(-1)[1] === 20);
  const isSwept = ([status, cc]) => status === 0xb1 && cc === 7;
  const swept = heard().filter(isSwept);
  const top = heard().findIndex((bytes) => isSwept(bytes) && bytes[2] === 127);
  expect(
    heard()
      .slice(top - 25, top + 25)
      .every(isSwept),
  ).toBe(true);
  expect([swept[0][2], swept.at(-2)[2], swept.at(-1)[2]]).toEqual([0, 0, 100]);
});

test('on a network address, the routes for building a show need the token', async () => {
  const { server } = await start({}, ['--host', '0.0.0.0']);
  const reads = 'shows takes takes/outline takes/made devices outputs/latest';
  const changes =
    'shows/save shows/open shows/new takes/play takes/make outputs/test outputs/sweep calibrate mark loop';
  for (const [method, paths] of Object.entries({ GET: reads, POST: changes }))
    for (const path of paths.split(' '))
      expect([path, (await server.call(method, `/api/${path}`)).status]).toEqual([path, 401]);
});
