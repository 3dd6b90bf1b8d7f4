import { expect, test } from 'vitest';
import { seeded } from '../../src/base/random.ts';
import { sounding } from '../support/midi.js';
import { delayed, gesture, percentile, shareOf } from '../support/movement.js';
import { inOrder, wax3Node, wax3Packet, wax9Packet } from '../support/packets.js';
import { connect, fakeMidiDriver, oscdump, plugPty, startTutti, transmit, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

test('two WAX3 dancers 200 ms apart, from a pty to liblo, a WebSocket client and MIDI', async (context) => {
  const files = scratch();
  const [pty, dump] = [await plugPty(context, files.path('receiver')), await oscdump(context)];
  const midi = fakeMidiDriver(files);
  const config = files.write('show.json', {
    version: 1,
    sources: { stage: { type: 'serial', path: 'receiver', format: 'wax3' } },
    dancers: { ana: { leftArm: '1' }, ben: { leftArm: '2' } },
    outputs: { max: { type: 'osc', port: dump.port, publish: ['/pair/**'] }, synth: { type: 'midi', port: 'Tutti' } },
    mappings: [
      { from: '/pair/ana/ben/lag', in: [0, 1270], to: { output: 'synth', channel: 3, cc: 74 } },
      { from: '/dancer/ben/activity', above: 0.0001, to: { output: 'synth', channel: 10, note: 38, velocity: 99 } },
    ],
  });
  const server = await startTutti([config], midi.options);
  const client = await connect(server.url, ['/pair/ana/ben/lag']);
  await until(() => pty.heard().includes('MODE=1\r\n'));

  const node = { seconds: 10, random: seeded(1) };
  await transmit(
    pty,
    inOrder(
      wax3Node({ ...node, device: 1, motion: gesture(1), drift: 0.01, sequence: 65400 }),
      wax3Node({ ...node, device: 2, motion: delayed(gesture(1), 0.2), drift: -0.01, start: 0.07 }),
    ),
  );
  await until(() => midi.bytes().some(([status]) => status === 0x89));

  const lags = {
    osc: dump.messages('/pair/ana/ben/lag').map(({ value }) => value),
    ws: client.of('frame').flatMap(({ values }) => values['/pair/ana/ben/lag'] ?? []),
  };
  for (const values of Object.values(lags)) {
    expect(values.length).toBeGreaterThan(300);
    expect(shareOf(values, (lag) => Math.abs(lag - 200) <= 20)).toBeGreaterThan(0.9);
  }
  expect(new Set(dump.messages().map(({ types }) => types))).toEqual(new Set(['f']));
  const controllers = midi.bytes().filter(([status]) => status === 0xb2);
  expect(new Set(controllers.map(([, number]) => number))).toEqual(new Set([74]));
  const positions = controllers.map(([, , value]) => value);
  expect(Math.abs(percentile(positions, 0.5) - 20)).toBeLessThanOrEqual(2);
  expect(midi.bytes().filter(([status]) => status !== 0xb2)).toEqual([
    [0x99, 38, 99],
    [0x89, 38, 0],
  ]);
  expect(sounding(midi.bytes())).toEqual([]);
  expect(midi.entries()).toContainEqual({ virtual: 'Tutti' });
});

const burst = (sequence) => wax3Packet({ sequence, samples: Array(10).fill([0, 0, 1]) });

test('a port that is absent, then there, then gone, then back: one warning each time', async (context) => {
  const path = scratch().path('receiver');
  const server = await startTutti(['--serial', path]);
  const source = async () => (await server.get('/api/status')).sources[0];
  const samples = async () => (await server.get('/api/status')).counters.samples;
  await until(async () => (await source()).problem);
  await new Promise((resolve) => setTimeout(resolve, 1200));
  expect(server.stderr.match(/^warning.*/gm)).toEqual([expect.stringMatching(/no such port\. Plug the device in/)]);

  for (const total of [10, 20]) {
    const pty = await plugPty(context, path);
    await until(async () => (await source()).state === 'running');
    pty.write(burst(0));
    await until(async () => (await samples()) === total);
    expect(await source()).toMatchObject({ format: 'wax3' });
    await pty.unplug();
    await until(async () => (await source()).state === 'waiting');
  }
  expect(server.stderr.match(/has gone/g)).toHaveLength(2);
});

test('damaged, repeated and lost packets are counted, and the next good one is read', async (context) => {
  const path = scratch().path('receiver');
  const pty = await plugPty(context, path);
  const server = await startTutti(['--serial', path, '--format', 'wax3']);
  await until(() => pty.heard());
  const stream = [burst(0), burst(10), burst(10), burst(20).subarray(0, 20), burst(30), burst(40)];
  await transmit(
    pty,
    stream.map((bytes, i) => ({ time: i / 8, bytes })),
  );
  const status = await until(async () => {
    const status = await server.get('/api/status');
    return status.counters.samples === 40 && status;
  });
  expect(status.counters).toMatchObject({ skipped: 1, lost: 10, duplicates: 10 });
  expect(status.sensors).toMatchObject([{ id: '7', dancer: '7', limb: 'body', loss: 0.2 }]);
});

test('a WAX9 is started once, and is sent nothing more while it streams', async (context) => {
  const path = scratch().path('wrist');
  const pty = await plugPty(context, path);
  const server = await startTutti(['--serial', path, '--format', 'wax9']);
  const greeting = await until(() => /STREAM\r\n$/.test(pty.heard()) && pty.heard());
  await transmit(
    pty,
    Array.from({ length: 150 }, (_, n) => ({ time: n / 100, bytes: wax9Packet({ number: n + 1 }) })),
  );
  await until(async () => (await server.get('/api/status')).counters.samples > 140);
  expect(pty.heard()).toBe(greeting);
});
