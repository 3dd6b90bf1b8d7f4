import { expect, test } from 'vitest';
import { wax3 } from '../../../src/ingest/formats/wax/wax3.ts';
import { readChunks, slip, wax3Packet } from '../../support/packets.js';

/** Each sample's x is its number, in 64ths of a g. */
const run = (sequence, count, more = {}) =>
  wax3Packet({
    sequence,
    samples: Array.from({ length: count }, (_, i) => [((sequence + i) % 200) / 64, 0, 1]),
    ...more,
  });
const numbers = ({ samples }) => samples.map(({ values }) => values[0] * 64);
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

test('a packed sample is ten signed bits an axis, shifted by its exponent, in 256ths of a g', () => {
  // x = 1, y = -1, z = -512, exponent 3
  const bytes = slip([0x12, 0x78, 9, 1, 0, 0, 0, 0x09, 0, 0, 0, 1, 0x01, 0xfc, 0x0f, 0xe0]);
  expect(readChunks(wax3, [bytes]).samples).toMatchObject([
    { sensor: '265', values: [1 / 32, -1 / 32, -16, Number.NaN, Number.NaN, Number.NaN] },
  ]);
});

test.for([0, 1, 2, 3])('the range is not applied a second time: exponent %i', (exponent) => {
  const { samples } = readChunks(wax3, [wax3Packet({ exponent, samples: [[1, -1.5, 0.25]] })]);
  expect(samples[0].values.slice(0, 3)).toEqual([1, -1.5, 0.25]);
});

test('the older encoding is three int16, and escaped bytes come through', () => {
  const axes = [0xc0 / 256, 0xdb / 256, -15];
  expect(readChunks(wax3, [wax3Packet({ wide: true, samples: [axes] })]).samples[0].values.slice(0, 3)).toEqual(axes);
});

test.for([
  [7, 0.08],
  [8, 0.04],
  [9, 0.02],
  [10, 0.01],
  [11, 0.005],
])('rate code %i is a sample every %f s', ([rateCode, period]) => {
  const { samples } = readChunks(wax3, [run(0, 2, { rateCode })]);
  expect(samples[1].time - samples[0].time).toBeCloseTo(period, 9);
});

test('the counter wraps without a jump', () => {
  const { samples, tally } = readChunks(wax3, [run(65520, 10), run(65530, 10), run(65540, 10)]);
  expect(samples.at(-1).time - samples[0].time).toBeCloseTo(0.29, 9);
  expect(tally.describeLosses()).toBeUndefined();
});

test('a resent packet that has grown gives only its new samples', () => {
  const read = readChunks(wax3, [
    run(0, 10),
    run(0, 18),
    run(18, 10),
    run(18, 10),
    run(18, 15),
    run(0, 10),
    run(33, 5),
  ]);
  expect(numbers(read)).toEqual(range(0, 38));
  expect(read.tally.sensors.get('7')).toEqual({ samples: 38, duplicates: 40, lost: 0 });
});

test('a lost packet is counted, and leaves a gap of its length', () => {
  const read = readChunks(wax3, [run(0, 10), run(20, 10), run(40, 10), run(50, 10), run(70, 10)]);
  expect(read.samples.map(({ time }) => Math.round((time - read.samples[0].time) * 100))).toEqual(numbers(read));
  expect(read.tally.sensors.get('7')).toEqual({ samples: 50, duplicates: 0, lost: 30 });
});

test('a cut-off packet and noise are skipped, and the next packet is read', () => {
  const read = readChunks(wax3, [
    run(0, 10),
    run(10, 10).subarray(0, 30),
    run(20, 10),
    [1, 2, 0xdb, 3],
    run(30, 10),
    run(40, 10).subarray(0, 25),
  ]);
  expect(numbers(read)).toEqual([...range(0, 10), ...range(20, 40)]);
  expect(read.tally.skipped).toBe(3);
});

test.for([300, 5000, 40000])('a counter corrupted to %i does not shift any time', (sequence) => {
  const read = readChunks(wax3, [run(0, 10), run(10, 10), run(sequence, 10), run(30, 10), run(40, 10)]);
  expect(read.samples.at(-1).time - read.samples[0].time).toBeCloseTo(0.49, 9);
  expect(numbers(read)).toEqual([...range(0, 20), ...range(30, 50)]);
  expect(read.tally.skipped).toBe(1);
});

test('a corrupted id does not create a sensor, but a second node with the same counter does', () => {
  const sensors = (chunks) => [...new Set(readChunks(wax3, chunks).samples.map(({ sensor }) => sensor))];
  expect(sensors([run(0, 10), run(10, 10, { device: 71 }), run(20, 10), run(30, 10)])).toEqual(['7']);
  expect(sensors([run(0, 10), run(10, 10, { device: 8 }), run(10, 10), run(20, 10, { device: 8 })])).toEqual([
    '7',
    '8',
  ]);
});

test('a node that wakes counts from 0 again, and time goes on', () => {
  const { samples, tally } = readChunks(wax3, [run(900, 10), run(910, 10), run(0, 10), run(10, 10)]);
  expect(samples).toHaveLength(40);
  expect(samples[20].time - samples[19].time).toBeCloseTo(0.5, 9);
  expect(tally.describeLosses()).toBeUndefined();
});

test("the receiver's reply to a command is not an error", () => {
  const { samples, tally } = readChunks(wax3, ['MODE=1\r\n', run(0, 10), 'ID=WAX-r,12,18,0\r\n', run(10, 10)]);
  expect([samples.length, tally.skipped]).toEqual([20, 0]);
});
