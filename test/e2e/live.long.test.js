import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sounding } from '../support/midi.js';
import { gesture, samplesOf, tableOf } from '../support/movement.js';
import { needProgram } from '../support/needs.js';
import { connect, fakeMidiDriver, freeUdpPort, oscdump, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const drone = (note, keys) => ({ from: '/sensor/ana/online', ...keys, to: { output: 'synth', note } });

async function start(keys, flags = []) {
  const files = scratch();
  files.write('take.csv', tableOf(samplesOf({ ana: gesture(1), ben: gesture(1) }, 60)));
  const config = {
    version: 1,
    sources: { take: { type: 'replay', files: ['take.csv'] } },
    outputs: { synth: { type: 'midi' } },
    ...keys,
  };
  const driver = fakeMidiDriver(files);
  const server = await startTutti([files.write('show.json', config), ...flags], driver.options);
  const hears = (...notes) =>
    until(() => String(sounding(driver.bytes()).sort()) === String(notes.map((note) => `1:${note}`)));
  return { files, config, driver, server, hears };
}

test('a file saved by rename takes effect without a break in the source, the client, the port or the features', async () => {
  const { files, config, driver, server, hears } = await start({ mappings: [drone(40), drone(60)] });
  const client = await connect(server.url, ['/pair/ana/ben/lag']);
  await until(() => client.of('frame').at(-1)?.values['/pair/ana/ben/lag'] === 0);
  await hears(40, 60);
  // On a busy machine, a stall while Tutti starts can restart a note, so only what follows the edit counts.
  const [seen, sent] = [client.of('frame').length, driver.bytes().length];
  const outputs = { synth: { type: 'midi', programs: { 1: 9 } } };
  renameSync(
    files.write('new', { ...config, outputs, features: { hit: { threshold: 2 } }, mappings: [drone(40), drone(62)] }),
    files.path('show.json'),
  );
  await hears(40, 62);
  const sinceEdit = driver.bytes().slice(sent);
  expect(sinceEdit.filter(([, note]) => note === 40)).toEqual([]);
  expect(driver.bytes()).toContainEqual([0xc0, 8]);
  expect(driver.entries().filter(({ virtual }) => virtual)).toHaveLength(1);

  files.write('show.json', '{ "version": 1,\n "mapings": [] }');
  await until(() => /show\.json:2:2: mapings.*\n {2}The show goes on/.test(server.stderr));
  expect((await server.get('/api/status')).config.problem).toMatch(/"mappings"/);
  await hears(40, 62);
  expect(
    new Set(
      client
        .of('frame')
        .slice(seen)
        .map(({ values }) => Math.round(values['/pair/ana/ben/lag'] ?? 9) + 0),
    ),
  ).toEqual(new Set([0]));

  files.write(
    'show.json',
    Buffer.from(
      `\ufeff// UTF-16\n${JSON.stringify({ ...config, features: { rate: 50 }, mappings: [drone(70)] })}`,
      'utf16le',
    ),
  );
  await hears(70);
  files.write('show.json', {
    ...config,
    sources: { demo: { type: 'simulate', dancers: 1, speed: 2 } },
    mappings: [drone(70)],
  });
  await hears();
  await until(
    async () => String((await server.get('/api/status')).sensors.map(({ dancer }) => dancer)) === 'sim1,sim1,sim1,sim1',
  );
});

test('PUT changes the show and not the file; saving keeps the text, and never overwrites an edit', async () => {
  const { files, config, server, hears } = await start({ mappings: [drone(40)] });
  const onDisk = () => readFileSync(files.path('show.json'), 'utf8');
  const [before, { savedRevision }] = [onDisk(), await server.get('/api/config/text')];
  expect(await server.get('/api/config')).toEqual(config);
  const text = `// mine\n${JSON.stringify({ ...config, mappings: [drone(50)] })}`;
  expect((await server.call('PUT', '/api/config', text)).status).toBe(200);
  await hears(50);
  expect(onDisk()).toBe(before);
  expect(await server.call('PUT', '/api/config', { ...config, mappings: [drone(500)] })).toMatchObject({
    status: 400,
    body: { error: expect.stringMatching(/at most 127/) },
  });
  const outside = { x: { type: 'replay', files: [scratch().write('other.csv', 'time,ax,ay,az\n0,0,0,1\n')] } };
  expect((await server.call('PUT', '/api/config', { ...config, sources: outside })).body.error).toMatch(
    /outside the show's folder/,
  );

  const saved = await server.call('POST', '/api/config/save', '', { 'if-match': savedRevision });
  expect(onDisk()).toBe(text);
  files.write('show.json', before);
  expect((await server.call('POST', '/api/config/save', '', { 'if-match': saved.body.savedRevision })).status).toBe(
    409,
  );
  expect(onDisk()).toBe(before);
});

test('scenes are switched by HTTP, WebSocket and OSC', async (context) => {
  const control = { port: await freeUdpPort() };
  const { server, hears } = await start({
    control,
    scenes: { a: [drone(60)], b: [drone(62)], c: [drone(64, { name: 'top' })] },
  });
  const oscsend = (...args) => spawnSync(needProgram(context, 'oscsend'), ['127.0.0.1', control.port, ...args]);
  await hears(60);
  await server.call('POST', '/api/scene', { name: 'b' });
  await hears(62);
  (await connect(server.url)).send({ type: 'scene', name: 'a' });
  await hears(60);
  oscsend('/tutti/scene', 's', 'c');
  await hears(64);
  oscsend('/tutti/mute/top', 'f', 1);
  await hears();
  expect(await server.get('/api/mappings')).toContainEqual(
    expect.objectContaining({ name: 'top', mute: true, playing: false }),
  );
  expect((await server.call('POST', '/api/scene', { name: 'd' })).body.error).toMatch(/no scene "d"/);
});

test('a replay is paused, sought and recorded, and an upload plays until it is ejected', async () => {
  const { files, server, hears } = await start({ mappings: [drone(40)] });
  const playback = async () => (await server.get('/api/status')).sources[0].playback;
  const cast = (names) =>
    until(async () => String((await server.get('/api/status')).sensors.map(({ id }) => id)) === names);
  await hears(40);
  await until(async () => (await playback()).duration === 59.99);
  await server.call('POST', '/api/pause');
  await hears();
  await server.call('POST', '/api/seek', { seconds: 45 });
  expect(await playback()).toMatchObject({ paused: true, position: 45 });
  await server.call('POST', '/api/record');
  await server.call('POST', '/api/pause', { on: false });
  await until(async () => (await playback()).position > 45.5);
  await server.call('POST', '/api/record', { on: false });
  const recorded = readdirSync(files.folder).find((name) => name.startsWith('take-'));
  expect(readFileSync(files.path(recorded), 'utf8').split('\n')[1].split(',')[2]).toBe(
    String(Number(gesture(1)(45)[0].toFixed(4))),
  );

  expect((await server.call('POST', '/api/replay?name=notes.txt', 'hello\n')).body.error).toMatch(/notes\.txt/);
  await server.call('POST', '/api/replay?name=../cy.csv', tableOf(samplesOf({ cy: gesture(2) }, 5)));
  await cast('cy');
  await server.call('POST', '/api/eject');
  await cast('ana,ben');
});

test('liblo reads explicit types, a list in one message, and every hit despite the rate', async (context) => {
  const dump = await oscdump(context);
  const files = scratch();
  files.write(
    'take.csv',
    tableOf(samplesOf({ ana: (time) => [Math.round(100 * time) % 50 === 25 ? 5 : 0, 0, 1, 0, 0, 0] }, 3)),
  );
  const from = ['/sensor/ana/az', '/sensor/ana/online', '/sensor/ana/az'];
  await startTutti([
    files.write('show.json', {
      version: 1,
      sources: { take: { type: 'replay', files: ['take.csv'] } },
      outputs: { max: { type: 'osc', port: dump.port, rate: 1, bundle: false, publish: ['/dancer/*/hit'] } },
      mappings: [{ from, to: { output: 'max', address: '/wek/inputs', type: ['float', 'int', 'string'] } }],
    }),
  ]);
  await until(() => dump.messages('/dancer/ana/hit').length === 6);
  expect(dump.messages('/wek/inputs')[0]).toMatchObject({ types: 'fis', args: [1, 1, '1'] });
});
