import { expect, test } from 'vitest';
import { detectFormat, FORMATS } from '../../../src/ingest/formats/registry.ts';
import { sensembleRecord } from '../../support/basestation.js';
import { framesOf } from '../../support/movement.js';
import { readChunks } from '../../support/packets.js';

const read = (bytes, options) => readChunks(FORMATS[detectFormat(Buffer.from(bytes))], [bytes], options);
const millis = (samples) => samples.map(({ time }) => Math.round((time - samples[0].time) * 1000));
const COUNTS = [3072, 1024, 2048, 4095, 0, 2560, 0x123, 0x456, 0x789, 0xabc];

test('a block: twelve-bit values, fillers and states, across the wrap', () => {
  const filler = [0xac, 255, 6, 0, 0, 0, 0, 0, 0];
  const { samples, tally } = read([
    0x1f,
    ...sensembleRecord(3, 255, COUNTS),
    ...filler,
    ...sensembleRecord(0xf5, 0),
    0x1f,
    ...sensembleRecord(3, 0),
  ]);
  expect(samples[0]).toMatchObject({
    sensor: '3',
    values: [5, -5, 0, 1199.4140625, -1200, 300],
    extras: { cap1: 0x123, cap2: 0x456, cap3: 0x789, cap4: 0xabc },
  });
  expect([millis(samples), tally.describeLosses()]).toEqual([[0, 10], undefined]);
});

test('a node can have its own scale', () => {
  const { samples } = read([0x1f, ...sensembleRecord(3, 0, COUNTS)], {
    nodes: { 3: { accelRange: 120, gyroRange: 12000 } },
  });
  expect([samples[0].values[0], samples[0].values[5]]).toEqual([60, 3000]);
});

test('a record that is cut short, and a corrupt timestamp, lose no other records', () => {
  const records = [1, 2, 3, 120, 5, 6].map((tick) => sensembleRecord(1, tick));
  records[1].length = 9;
  const { samples, tally } = read([0x1f, ...records.flat()]);
  expect([millis(samples), tally.skipped]).toEqual([[0, 20, 40, 50], 2]);
});

const log = (rows) =>
  rows.map(([host, tick]) => `${[2, host, tick & 255, ...COUNTS.slice(0, 9)].join('\t')}\n`).join('');
const run = (tick, host, length) => Array.from({ length }, (_, i) => [host + 10 * (i | 1), tick + i]);

test.for([
  ['two samples under one host time', run(250, 0, 20), 190],
  ['a gap of whole turns of the timestamp', [...run(0, 0, 100), ...run(612, 6120, 100)], 7110],
  ['a gap of any length', [...run(0, 0, 100), ...run(1000, 10000, 100)], 10990],
  ['a clock put forward an hour', [...run(0, 0, 100), ...run(100, 3601000, 100)], 1990],
  ['midnight', [...run(0, 86399000, 100), ...run(100, 0, 100)], 1990],
])('the log is repaired: %s', ([, rows, last]) => {
  const times = millis(read(log(rows)).samples);
  expect(times).toHaveLength(rows.length);
  expect(Math.abs(times.at(-1) - last)).toBeLessThanOrEqual(2);
  expect(times.slice(0, 4)).toEqual([0, 10, 20, 30]);
});

test('a log of flash memory is read at the rate given', () => {
  expect(millis(read(log(run(254, 0, 4)), { rate: 1000 }).samples)).toEqual([0, 1, 2, 3]);
});

test('a seq~ file, with an event that is broken over two lines', () => {
  const node = (id) => `${id} 17 ${COUNTS.slice(0, 9).join(' ')}`;
  const { samples } = read(`0, id 0;\n1, 0. ${node(1)} ${node(2)};\n2, 10.5 ${node(1)}\n${node(2)};\n`);
  expect(samples.map(({ sensor, time, values }) => [sensor, time, values[0]])).toEqual([
    ['1', 0, 5],
    ['2', 0, 5],
    ['1', 0.0105, 5],
    ['2', 0.0105, 5],
  ]);
});

test('proximity rises from a bias for the node that is sensed, and falls again', () => {
  const samples = Array.from({ length: 300 }, (_, n) => ({
    sensor: '2',
    time: n / 100,
    values: [0, 0, 1, 0, 0, 0],
    extras: { cap1: 900 + (n % 7), cap2: n >= 100 && n < 200 ? 4000 : 1500 },
  }));
  const frames = framesOf(samples, {}, ['/sensor/2/proximity/*']);
  expect(frames[90]).toEqual({ time: 0.9, '/sensor/2/proximity/5': 0, '/sensor/2/proximity/9': 0 });
  expect(frames[101]['/sensor/2/proximity/9']).toBeLessThan(0.8);
  expect(frames[190]['/sensor/2/proximity/9']).toBeGreaterThan(0.95);
  expect([frames[190]['/sensor/2/proximity/5'], frames[290]['/sensor/2/proximity/9']]).toEqual([0, 0]);
});
