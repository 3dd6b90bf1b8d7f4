import { expect, test } from 'vitest';
import { seeded } from '../../../src/base/random.ts';
import { anyshake } from '../../../src/ingest/formats/anyshake/anyshake.ts';
import { SampleReader } from '../../../src/ingest/reader.ts';
import { percentile } from '../../support/movement.js';
import { readChunks } from '../../support/packets.js';

const xor = (bytes) => bytes.reduce((a, b) => a ^ b, 0);
const five = (count) => Buffer.from(new Int32Array(5).fill(count).buffer);
const int64 = (ms) => Buffer.from(BigInt64Array.of(BigInt(ms)).buffer);

const v1 = (z = 16384, e = 8192, n = -4096) => {
  const channels = [z, e, n].map(five);
  return Buffer.concat([Buffer.of(0xfc, 0x1b), ...channels, Buffer.of(...channels.map(xor), 0x5a)]);
};
const v2 = (ms) => {
  const body = Buffer.concat([int64(ms), Buffer.alloc(4), ...[16384, 8192, -4096].map(five)]);
  return Buffer.concat([Buffer.of(0xfa, 0xde), body, Buffer.of(xor(body))]);
};
/** 100 ms at 50 Hz: three int32 of geophone, then three int16 of accelerometer. */
const v3 = (ms) => {
  const layout = Buffer.from(Uint32Array.of(0b00_010_0_11_11_11_01_01_01_00_00_0000000000).buffer);
  const accelerometer = [0, 8192, -4096].map((count) => Buffer.from(new Int16Array(5).fill(count).buffer));
  const body = Buffer.concat([int64(ms), layout, Buffer.alloc(4), ...[85_899_346, 0, 0].map(five), ...accelerometer]);
  return Buffer.concat([Buffer.of(0x01, 0xfe), body, Buffer.of(xor(body), 0xef, 0x10)]);
};

test.for([
  ['1', [v1(), v1()], { rate: 125 }, 0.072],
  ['2', [v2(1000), v2(1041), v2(1080), v2(1160)], {}, 0.192],
  ['3, which took 1 g off z', [v3(500), v3(600), v3(800)], {}, 0.38],
])('version %s', ([, packets, options, duration]) => {
  const { samples, notes } = readChunks(anyshake, packets, options);
  expect(samples).toHaveLength(5 * packets.length);
  expect(samples[0].values.slice(0, 3)).toEqual([0.5, -0.25, 1]);
  expect(samples.at(-1).time - samples[0].time).toBeCloseTo(duration, 6);
  expect(notes).toEqual([]);
});

test("the geophone's velocity is included, in mm/s", () => {
  expect(readChunks(anyshake, [v3(0)]).samples[0].extras.vz).toBeCloseTo(1, 6);
});

test('a header inside data and a bad checksum cost one packet, whose time is kept', () => {
  const bad = v1(0x1bfc);
  bad[30] ^= 1;
  const { samples, tally } = readChunks(anyshake, [v1(), bad, v1(0x1bfc)], { rate: 100 });
  expect([samples.length, tally.skipped, tally.total('lost')]).toEqual([10, 1, 5]);
  expect(samples[5].time).toBeCloseTo(0.1, 6);
});

test('a file of version 1 asks for its rate, and geophone data causes a warning', () => {
  const notes = [];
  const reader = new SampleReader(anyshake, { name: 'a', note: (note) => notes.push(note) });
  reader.write(v1(5e6));
  expect([reader.refusal, ...notes]).toEqual([expect.stringContaining('--rate'), expect.stringContaining('geophone')]);
});

test.for([25, 50, 100, 125])('live, %i Hz is found from timing, and so are lost packets', (rate) => {
  const [reader, random, errors] = [new SampleReader(anyshake, { name: 'a' }), seeded(rate), []];
  const period = 1.01 / rate;
  for (let n = 0; n < 60 * rate; n += 5) {
    if (n % 500 === 495) continue;
    for (const { time, values } of reader.write(v1(0, n), (n + 4) * period + 0.008 * random()))
      errors.push(Math.abs(time - (values[0] * 16384 + (errors.length % 5)) * period));
  }
  expect(errors.length).toBeGreaterThan(58 * rate);
  expect(percentile(errors.slice(10 * rate), 0.95)).toBeLessThan(0.012);
  expect(reader.tally.total('lost')).toBeGreaterThanOrEqual(5 * Math.floor((60 * rate) / 500) - 5);
});
