import { expect, test } from 'vitest';
import { sounding } from '../support/midi.js';
import { gesture, rowsOf, samplesOf, tableOf } from '../support/movement.js';
import { needShared } from '../support/needs.js';
import { connect, fakeMidiDriver, oscdump, startTutti, tutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

test('a real couple streams over OSC with no config, and agrees with analyze', async (context) => {
  const file = needShared(context, 'data/dance/salsa-01.csv');
  const rows = rowsOf(tutti(['analyze', file, '--select', '/ensemble/activity', '--select', '/pair/**']).stdout);
  const [lagPath, similarityPath] = Object.keys(rows[0]).filter((path) => path.startsWith('/pair'));
  const dump = await oscdump(context);
  const server = await startTutti(['--replay', file, '--osc', `127.0.0.1:${dump.port}`]);
  const client = await connect(server.url, ['/ensemble/activity', '/pair/**']);
  await until(() => client.of('frame').at(-1)?.time > 6);

  const frames = client.of('frame').filter(({ values }) => values['/ensemble/activity'] !== undefined);
  expect(frames.length).toBeGreaterThan(300);
  for (const { time, values } of frames) expect({ time, ...values }).toEqual(rows[Math.round(time * 100)]);
  for (const path of ['/ensemble/activity', similarityPath, lagPath]) {
    const offline = rows.flatMap((row) => (row.time < 6 && row[path] !== null ? [row[path]] : []));
    const heard = dump.messages(path).map(({ value }) => value);
    // oscdump prints six decimals. UDP may drop a datagram, and so each value is looked for, not each position.
    const missing = offline.filter(
      (value) => !heard.some((other) => Math.abs(other - value) < 1e-5 * (1 + Math.abs(value))),
    );
    expect(missing.length, path).toBeLessThanOrEqual(0.02 * offline.length);
  }
});

function playing(source) {
  const files = scratch();
  files.write('take.csv', tableOf(samplesOf({ ana: gesture(1) }, 2)));
  const midi = fakeMidiDriver(files);
  const config = files.write('show.json', {
    version: 1,
    sources: { take: { type: 'replay', files: ['take.csv'], ...source } },
    outputs: { synth: { type: 'midi' } },
    mappings: [{ from: '/sensor/ana/online', to: { output: 'synth', note: 60 } }],
  });
  return { midi, start: () => startTutti([config], midi.options) };
}

test('at the end of a replay its notes end, and the server stays up', async () => {
  const { midi, start } = playing({ speed: 2 });
  const server = await start();
  await until(() => midi.bytes().length === 2);
  expect(midi.bytes()).toEqual([
    [0x90, 60, 96],
    [0x80, 60, 0],
  ]);
  const status = await server.get('/api/status');
  expect(status).toMatchObject({ sources: [{ state: 'ended' }], counters: { samples: 200 } });
});

test('a looped replay restarts without a break', async () => {
  const { midi, start } = playing({ speed: 4, loop: true });
  const server = await start();
  await until(async () => (await server.get('/api/status')).counters.samples > 900);
  expect(sounding(midi.bytes())).toEqual(['1:60']);
});

test.for(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s releases every note and exits', async (signal) => {
  const { midi, start } = playing({ loop: true });
  const server = await start();
  await connect(server.url, ['/**']);
  await until(() => sounding(midi.bytes()).length === 1);
  server.child.kill(signal);
  expect(await server.exited).toEqual([0, null]);
  expect(sounding(midi.bytes())).toEqual([]);
});
