import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { observationsIn } from '../../../src/ingest/formats/json/senders.ts';
import { createSource } from '../../../src/ingest/sources/registry.ts';
import { sourceSchema } from '../../../src/ingest/sources/schema.ts';
import { ArrivalClock } from '../../../src/ingest/timing/arrival-clock.ts';
import { oscBundle, oscMessage } from '../../support/osc.js';
import { freeTcpPort, freeUdpPort, plugPty, udpTo, until } from '../../support/processes.js';
import { recordingLog, scratch } from '../../support/scratch.js';

const [G, RAD] = [9.80665, Math.PI / 180];
// Every sender reports the same reading: 0.5 g on x beside gravity on z, turning at 90 deg/s about y.
const MOMENT = [0.5, 0, 1, 0, 90, 0].map((value) => expect.closeTo(value, 3));
const [METRIC, RADIANS] = [
  [G / 2, 0, G],
  [0, 90 * RAD, 0],
];
const floats = (address, ...args) => oscMessage(address, 'f'.repeat(args.length), ...args);
const zeros = (count) => Array(count).fill(0);
const xyz = ([x, y, z]) => ({ x, y, z });

async function listen(keys) {
  const port = keys.type === 'serial' ? undefined : await (keys.type === 'osc' ? freeUdpPort() : freeTcpPort());
  const [samples, log] = [[], recordingLog()];
  const host = { log, speed: 1, now: () => performance.now() / 1000, deliver: (_, batch) => samples.push(...batch) };
  const source = createSource('in', sourceSchema.parse({ ...keys, ...(port && { port }) }), host);
  onTestFinished(() => source.stop());
  source.start();
  await until(() => source.status().state === 'running');
  return { port, samples, log, source, url: `http://127.0.0.1:${port}/data` };
}

/** Sends the datagrams of each 10 ms, ten times. */
async function stream(send, datagramsAt) {
  for (let ms = 5000; ms < 5100; ms += 10)
    await sleep(
      10,
      [datagramsAt(ms)].flat().map((bytes) => send(bytes)),
    );
}

test.for([
  [
    'R-IoT v3',
    '4',
    'device',
    (ms) =>
      oscBundle(
        [
          oscMessage('/riot/v3/4/accelerometer', 'fffi', ...METRIC, ms),
          oscMessage('/riot/v3/4/gyroscope', 'fffi', ...RADIANS, ms),
          oscMessage('/riot/v3/4/battery', 'fii', 1, 0, ms),
        ],
        '0000000000000000',
      ),
  ],
  ['R-IoT v2 by BITalino', '0', 'arrival', () => floats('/0/raw', 0.5, 0, 1, 0, 0.09, 0, ...zeros(16))],
  ['R-IoT v2 by IRCAM', '2', 'arrival', () => floats('/2/raw', 3.9, 0, 0.5, 0, 1, 0, 0.09, 0, ...zeros(12))],
  [
    'CoMote v3, with mixed types in nested bundles',
    'ana',
    'device',
    (ms) =>
      oscBundle([
        oscBundle([oscMessage('/comote/v3/ana/gyroscope', 'idihi', ...RADIANS, ms, 100)]),
        oscMessage('/comote/v3/ana/accelerometer', 'fiddi', ...METRIC, ms, 100),
      ]),
  ],
  ['CoMote v2', '1', 'arrival', () => floats('/comote/1/devicemotion', 10, ...METRIC, 0, 0, 90)],
  [
    'NGIMU',
    '127.0.0.1',
    'device',
    (ms) => oscBundle([floats('/sensors', 0, 90, 0, 0.5, 0, 1, 1, 2, 3, 1000)], 3e9 + ms / 1000),
  ],
  [
    'ZIG SIM',
    'u1',
    'arrival',
    () =>
      oscBundle([
        oscMessage('/u1/deviceinfo', 'sss', 'iPhone', 'u1', 'ios'),
        floats('/ZIGSIM/u1/accel', -0.5, 0, 0),
        floats('/ZIGSIM/u1/gravity', 0, 0, -1),
        floats('/ZIGSIM/u1/gyro', ...RADIANS),
      ]),
  ],
  [
    'ZIG SIM on Android',
    'u1',
    'arrival',
    () =>
      oscBundle([
        oscMessage('/ZIGSIM/u1/deviceinfo', 'sss', 'Pixel', 'u1', 'android'),
        floats('/ZIGSIM/u1/accel', 0.5, 0, 0),
        floats('/ZIGSIM/u1/gravity', 0, 0, 1),
        floats('/ZIGSIM/u1/gyro', ...RADIANS),
      ]),
  ],
  [
    'ZIG SIM as JSON',
    'u1',
    'device',
    (ms) =>
      JSON.stringify({
        device: { uuid: 'u1', os: 'ios' },
        timestamp: new Date(ms).toISOString(),
        sensordata: { accel: xyz([-0.5, 0, 0]), gravity: xyz([0, 0, -1]), gyro: xyz(RADIANS) },
      }),
  ],
  [
    'GyrOSC',
    '127.0.0.1',
    'arrival',
    () => [
      floats('/gyrosc/accel', -0.5, 0, 0),
      floats('/gyrosc/grav', 0, 0, -1),
      floats('/gyrosc/rrate', ...RADIANS),
      floats('/gyrosc/gyro', 1, 1, 1),
    ],
  ],
  [
    'Sensors2OSC',
    '127.0.0.1',
    'arrival',
    () => [
      floats('/linearacceleration', 9, 9, 9),
      floats('/accelerometer', ...METRIC),
      floats('/gyroscope', ...RADIANS),
    ],
  ],
  ['a described sender', 'b7', 'device', (ms) => oscMessage('/imu/b7', 'hsffffff', ms, 'x', ...RADIANS, ...METRIC)],
])('%s is recognised, as sensor %s with %s time', async ([, sensor, clock, datagramsAt]) => {
  const senders = [
    {
      address: '/imu/{sensor}',
      args: ['time', '_', 'gx', 'gy', 'gz', 'ax', 'ay', 'az'],
      timeUnit: 'ms',
      accelUnit: 'm/s2',
      gyroUnit: 'rad/s',
    },
  ];
  const { port, samples, source } = await listen({ type: 'osc', senders });
  await stream(udpTo(port), datagramsAt);
  await until(() => samples.length >= 10);
  expect(samples.at(-1)).toMatchObject({ sensor, values: MOMENT });
  expect([source.countsOf(sensor).clock, source.status().unknown]).toEqual([clock, []]);
});

test.for([
  ['TouchOSC', '127.0.0.1', () => floats('/accxyz', 0.5, 0, 1)],
  ['waxrec', '7', (ms) => oscBundle([oscMessage('/wax/7', 'fffi', 0.5, 0, 1, ms / 10)])],
  [
    'waxrec with a WAX9',
    '127.0.0.1',
    (ms) => oscBundle([oscMessage('/wax9', 'fffffffffii', 0.5, 0, 1, ...zeros(6), ms / 10, Math.round(65.536 * ms))]),
  ],
])('%s is recognised, as sensor %s', async ([, sensor, datagramsAt]) => {
  const { port, samples } = await listen({ type: 'osc', rate: 100 });
  await stream(udpTo(port), datagramsAt);
  const sample = await until(() => samples[5]);
  expect([sample.sensor, sample.values.slice(0, 3)]).toEqual([sensor, [0.5, 0, 1]]);
});

test.for([
  ['addresses', '127.0.0.2'],
  ['ports', '127.0.0.1'],
])('two devices with one id at two %s are kept apart, with a warning', async ([, from]) => {
  const { port, samples, log } = await listen({ type: 'osc' });
  const senders = [udpTo(port), udpTo(port, from)];
  await stream(
    (i) => senders[i](floats('/0/raw', i, ...zeros(21))),
    () => [0, 1],
  );
  await until(() => samples.length === 20);
  const last = samples.slice(-8).map(({ sensor, values }) => `${sensor} ${values[0]}`);
  expect([new Set(last).size, new Set(samples.map(({ sensor }) => sensor))]).toEqual([2, new Set(['0', '0-2'])]);
  expect(log.warnings).toEqual([expect.stringMatching(/two devices have the id 0/)]);
});

test('unknown addresses are listed, and no datagram stops the source', async () => {
  const { port, source, samples } = await listen({ type: 'osc' });
  const send = udpTo(port);
  send(floats('/my/imu', 1, 2));
  const whole = oscBundle([
    oscMessage('/riot/v3/4/accelerometer', 'fffi', ...METRIC, 1),
    floats('/0/raw', ...zeros(22)),
  ]);
  const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 4 });
  for (const [list, length] of fc.sample(fc.tuple(edits, fc.nat(3 * whole.length)), { seed: 7, numRuns: 1000 }))
    await sleep(
      0,
      send(list.reduce((bytes, [at, byte]) => bytes.with(at, byte), Uint8Array.from(whole)).subarray(0, length)),
    );
  await until(() => send(floats('/accxyz', 0, 0, 1)) || samples.some(({ sensor }) => sensor === '127.0.0.1'));
  expect(source.status().unknown[0]).toMatchObject({ address: '/my/imu', from: '127.0.0.1', arguments: 2, count: 1 });
  expect(samples.every(({ time, values }) => Number.isFinite(time) && !values.includes(Infinity))).toBe(true);
});

test('no JSON makes the reader throw', () => {
  const keys = fc.constantFrom(
    'payload',
    'name',
    'values',
    'time',
    'x',
    'samples',
    'sensor',
    'ax',
    'sensordata',
    'device',
    'timestamp',
    'accelerometer',
    'devicemotion',
    'seconds_elapsed',
    'toString',
  );
  const objects = fc.object({
    key: keys,
    maxDepth: 3,
    values: [fc.double(), fc.constantFrom(null, '', 'gyroscope', '1')],
  });
  fc.assert(
    fc.property(objects, (json) => {
      expect((observationsIn(json) ?? []).filter(({ time = 0 }) => !Number.isFinite(time))).toEqual([]);
    }),
    { seed: 7, numRuns: 3000 },
  );
});

test('samples that arrive in bursts without timestamps are spaced evenly', () => {
  const clock = new ArrivalClock();
  const times = Array.from({ length: 1000 }, (_, n) => clock.timeOf(Math.ceil(n / 5) / 20)).slice(500);
  expect(Math.max(...times.slice(1).map((time, n) => time - times[n]))).toBeLessThan(0.015);
});

test("Sensor Logger's batches are put back in order", async () => {
  const { url, samples } = await listen({ type: 'http' });
  const batch = (messageId) => {
    const at = (n) =>
      [
        ['gyroscope', RADIANS],
        ['accelerometer', [G / 2, 0, 0]],
        ['gravity', [0, 0, G]],
      ].map(([name, values]) => ({ name, accuracy: 3, time: 1.7e18 + 1e7 * (3 * messageId + n), values: xyz(values) }));
    return {
      method: 'POST',
      body: JSON.stringify({ messageId, sessionId: 's', deviceId: 'phone', payload: [2, 0, 1].flatMap(at) }),
    };
  };
  for (const id of [1, 0]) expect((await sleep(50, await fetch(url, batch(id)))).status).toBe(200);
  expect(samples.map(({ sensor, values }) => [sensor, values])).toEqual(Array(6).fill(['phone', MOMENT]));
  expect(samples[2].time - samples[0].time).toBeCloseTo(0.02, 2);
});

test("JSON comes by WebSocket, in our form and in CoMote's, and a wrong message is answered", async () => {
  const { url, samples } = await listen({ type: 'http' });
  const socket = new WebSocket(url);
  await once(socket, 'open');
  socket.send(JSON.stringify({ sensor: 'ana', time: 1, ax: 0.5, ay: 0, az: 1, gx: 0, gy: 90, gz: 0 }));
  socket.send(
    JSON.stringify({
      source: 'comote',
      api: 'v3',
      id: 'ben',
      accelerometer: { ...xyz(METRIC), timestamp: 5 },
      gyroscope: xyz(RADIANS),
    }),
  );
  socket.send('hello');
  expect(String(await once(socket, 'message'))).toMatch(/no sample/);
  await until(() => samples.length === 2);
  expect(samples).toMatchObject([
    { sensor: 'ana', values: MOMENT },
    { sensor: 'ben', values: MOMENT },
  ]);
});

test("a wrong code, another website's page and a huge body are refused", async () => {
  const [open, coded] = [await listen({ type: 'http' }), await listen({ type: 'http', code: 'abcd' })];
  const post = async (url, more) => (await fetch(url, { method: 'POST', body: '{"ax":1}', ...more })).status;
  expect([await post(coded.url), await post(`${coded.url}?code=abcd`)]).toEqual([403, 200]);
  expect([
    await post(open.url, { headers: { origin: 'http://other.example' } }),
    await post(open.url, { body: ' '.repeat(3e6) }),
  ]).toEqual([403, 413]);
});

test.for([
  [['millis', 'ax', 'ay', 'az', '_', 'gx', 'gy', 'gz'], (ms) => [ms, ...METRIC, 7, 0, 90, 0].join(', ')],
  [['ax', 'ay', 'az', 'gx', 'gy', 'gz'], () => `ax:${G / 2} ay:0 az:${G} gx:0 gy:90 gz:0`],
])("an Arduino's lines are read as %j", async ([columns, lineAt], context) => {
  const path = scratch().path('port');
  const pty = await plugPty(context, path);
  const { samples } = await listen({ type: 'serial', path, columns, accelUnit: 'm/s2' });
  pty.write('0,1\r\nStarting the IMU...\r\n');
  for (let ms = 0; ms < 300; ms += 10) await sleep(10, pty.write(`${lineAt(ms)}\r\n`));
  await until(() => samples.length === 30);
  expect(samples.at(-1)).toMatchObject({ sensor: 'in', values: MOMENT });
  expect(samples.at(-1).time).toBeGreaterThan(samples[15].time + 0.05);
});
