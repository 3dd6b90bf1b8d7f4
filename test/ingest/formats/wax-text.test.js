import { expect, test } from 'vitest';
import { detectFormat, FORMATS } from '../../../src/ingest/formats/registry.ts';
import { oscBundle, oscMessage } from '../../support/osc.js';
import { readChunks, slip, wax3Packet } from '../../support/packets.js';

function read(text, options) {
  const bytes = Buffer.from(text);
  const format = detectFormat(bytes);
  return { format, ...readChunks(FORMATS[format], [bytes], options) };
}
const steps = (samples) => samples.slice(1).map(({ time }, i) => Number((time - samples[i].time).toFixed(3)));

test('WAX3 text: counts of 1/256 g, and a counter that goes negative', () => {
  const { samples, tally } = read(
    '$GYRO,1\r\n$ADXL,7,1,0,0,32766,9,2,0/-128/256,1/2/3\r\n$ADXL,7,1,0,0,-32768,9,1,512/0/0\r\n$ADXL,7,1,0,0,-32767,9,2,1/2\r\n',
  );
  expect(samples.map(({ sensor, values }) => [sensor, ...values.slice(0, 3)])).toEqual([
    ['7', 0, -0.5, 1],
    ['7', 1 / 256, 2 / 256, 3 / 256],
    ['7', 2, 0, 0],
  ]);
  expect(steps(samples)).toEqual([0.02, 0.02]);
  expect(tally.firstSkip).toMatch(/^line 4 /);
});

test('a WAX3 receiver that is switched from text to binary loses nothing', () => {
  const text = Buffer.from('$ADXL,7,1,0,0,0,10,1,0/0/256\r\nMODE=1\r\n');
  const { samples, tally } = read(Buffer.concat([text, wax3Packet({ sequence: 1, samples: [[1, 0, 0]] })]));
  expect([samples.length, tally.describeLosses()]).toEqual([2, undefined]);
});

test('WAX3 OSC over SLIP, which warns that it assumed the factory rate', () => {
  const bundle = oscBundle(
    [5, 6].map((index) => oscMessage('/wax', 'iifff', 7, index, 0.5, 0, 1)),
    'ffffffffffffffff',
  );
  const { format, samples, notes } = read(slip(bundle));
  expect([format, samples[0].sensor, samples[0].values[0], steps(samples)]).toEqual(['wax3', '7', 0.5, [0.02]]);
  expect(notes).toEqual([expect.stringContaining('--rate')]);
});

test('WAX9 text takes its name, rate and ranges from the reply', () => {
  const { samples } = read(
    'NAME: WAX9-AB12, PIN: 0000\r\nACCEL: 1, 200, 4\r\nGYRO: 1, 200, 500\r\nRATEX: 25\r\nDATA: N,Ax\r\n' +
      '32767,8192,0,0,1000,0,0,10,20,30,3890,205,100257,0\r\n-32768,0,0,8192,0,0,0,10,20,30\r\n',
  );
  expect(samples[0]).toMatchObject({
    sensor: 'WAX9-AB12',
    values: [1, 0, 0, 17.5, 0, 0],
    extras: { mx: 1, my: 2, mz: -3, battery: 3.89, temperature: 20.5, pressure: 100257 },
  });
  expect(steps(samples)).toEqual([0.04]);
});

const STAMPS = {
  date: (ms) => new Date(ms).toISOString().replace('T', ' ').slice(0, -1),
  seconds: (ms) => (ms / 1000).toFixed(3),
  both: (ms) => `${STAMPS.seconds(ms)},${STAMPS.date(ms)}`,
  none: () => '',
};
const log = (stamp, step, axes = '0.000000,-0.500000,1.000000') =>
  Array.from({ length: 60 }, (_, n) => {
    const ms = Date.UTC(2026, 11, 31, 23, 59, 59, 800) + step * n;
    return `ACCEL,${STAMPS[stamp](ms)},7,${(65530 + n) % 65536},${axes}\r\n`;
  }).join('');

test.for(Object.keys(STAMPS))('a waxrec log stamped with %s, across a wrap and the new year', (stamp) => {
  const { format, samples, tally } = read(`MODE=1\r\n${log(stamp, 20)}`);
  expect([format, samples.length, tally.describeLosses()]).toEqual(['waxrec', 60, undefined]);
  expect(samples[59].time - samples[0].time).toBeCloseTo(59 * 0.02, 2);
  expect(samples[0].values.slice(0, 3)).toEqual([0, -0.5, 1]);
});

test.for([5, 10, 40, 80])('the rate of a log with %i ms between samples is found from its times', (step) => {
  expect(new Set(steps(read(log('date', step)).samples))).toEqual(new Set([step / 1000]));
});

test('whole numbers are g as WaxGui writes them, and counts only if they are far beyond 16 g', () => {
  const [gui, counts] = ['0,0,1', '3,-128,256'].map((axes) => read(log('date', 20, axes)));
  expect([gui.samples[0].values[2], gui.notes]).toEqual([1, []]);
  expect([counts.samples[0].values[1], counts.notes]).toEqual([-0.5, [expect.stringContaining('1/256 g')]]);
});

test('a $WAX9 log, with short, extended and comma-less lines', () => {
  const { samples, tally } = read(
    '$WAX9,100.000,1,5.00,0,0,1,7,8,9,1,2,-3.0000000,0,0\n$WAX9,100.012,2,5.01,0,0,1,7,8,9,1,2,-3.0\n' +
      '$WAX9,100.020,3,5.02,0,0,1,7,8,9,1,2,-3.0,3.867,14.7,100862\n',
  );
  expect(samples.map(({ extras }) => [extras.mz, extras.battery])).toEqual([
    [-3, undefined],
    [-3, undefined],
    [-3, 3.867],
  ]);
  expect([steps(samples), tally.describeLosses()]).toEqual([[0.01, 0.01], undefined]);
});
