import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { wax9 } from '../../../src/ingest/formats/wax/wax9.ts';
import { rowsOf } from '../../support/movement.js';
import { needShared } from '../../support/needs.js';
import { readChunks, wax9Packet } from '../../support/packets.js';
import { tutti } from '../../support/processes.js';

const counts = [4096, -2048, 1024, 100, -200, 1000, 10, 20, 30];
const ticks = ({ samples }) => samples.map(({ time }) => Math.round((time - samples[0].time) * 100));

test('an extended packet at the factory ranges', () => {
  const [sample] = readChunks(wax9, [wax9Packet({ number: 1, counts, extended: [3890, -55, 100257] })]).samples;
  expect(sample.sensor).toBe('file');
  expect(sample.values).toEqual([1, -0.5, 0.25, 7, -14, 70].map((value) => expect.closeTo(value, 9)));
  expect(sample.extras).toEqual({ mx: 1, my: 2, mz: -3, battery: 3.89, temperature: -5.5, pressure: 100257 });
});

test('the settings reply gives the name and the ranges', () => {
  const settings = 'ID: 65535\r\nNAME: WAX9-1234, PIN: 0000\r\nACCEL: 1, 200, 2\r\nGYRO: 1, 200, 500\r\n';
  const [sample] = readChunks(wax9, [settings, wax9Packet({ number: 1, counts })]).samples;
  expect(sample.sensor).toBe('WAX9-1234');
  expect([sample.values[0], sample.values[5]]).toEqual([0.25, 17.5]);
});

test('its clock wraps after 65536 s without a jump', () => {
  const packets = [0, 1, 2, 3].map((n) => wax9Packet({ number: n, seconds: 65535.985 + n / 100 }));
  expect(ticks(readChunks(wax9, packets))).toEqual([0, 1, 2, 3]);
});

test('repeats, losses and a corrupt timestamp are counted', () => {
  const corrupt = wax9Packet({ number: 4, seconds: 256.04 });
  const packets = [1, 2, 2, 3, corrupt, 5, 6, 9, 10].map((n) => (n === corrupt ? n : wax9Packet({ number: n })));
  const read = readChunks(wax9, packets);
  expect(ticks(read)).toEqual([0, 1, 2, 4, 5, 8, 9]);
  expect([read.tally.skipped, read.tally.sensors.get('file')]).toEqual([1, { samples: 7, duplicates: 1, lost: 3 }]);
});

test('a new `stream` restarts the sample number, and the clock carries on', () => {
  const packets = [
    [500, 5],
    [501, 5.01],
    [502, 5.02],
    [1, 6],
    [2, 6.01],
  ].map(([number, seconds]) => wax9Packet({ number, seconds }));
  const read = readChunks(wax9, packets);
  expect(ticks(read)).toEqual([0, 1, 2, 100, 101]);
  expect(read.tally.describeLosses()).toBeUndefined();
});

test.for(['start', 'active', 'wrap', 'end'])(
  "the real capture '%s' decodes to the vendor's values",
  (name, context) => {
    const capture = needShared(context, `data/wax9/wax9_real_${name}.bin`);
    const vendor = readFileSync(capture.replace('.bin', '.waxrec.csv'), 'utf8')
      .split(/\r?\n/)
      .filter((line) => line.startsWith('$WAX9'))
      .map((line) => line.split(',').slice(3).map(Number));
    // waxrec prints a last line of junk for the frame that is cut off.
    if (name === 'end') vendor.pop();

    const rows = rowsOf(tutti(['decode', capture]).stdout);
    expect(rows).toHaveLength(vendor.length);
    const columns = ['ax', 'ay', 'az', 'gx', 'gy', 'gz', 'mx', 'my', 'mz', 'battery', 'temperature', 'pressure'];
    const errors = vendor.flatMap(([seconds, ...values], i) => [
      Math.abs(rows[i].time - (seconds - vendor[0][0])),
      // waxrec works in single precision.
      ...values.map((value, c) => Math.abs((rows[i][columns[c]] ?? Number.NaN) - value) / Math.max(1, Math.abs(value))),
    ]);
    expect(errors.filter((error) => !(error < 2e-6))).toEqual([]);
  },
);
