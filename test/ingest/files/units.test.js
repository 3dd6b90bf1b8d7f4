// Which source of knowledge decides a file's unit, and that one unit holds from its first row to its last.
import { expect, test } from 'vitest';
import { csv, read, xyz } from '../../support/tables.js';
import { G, times, tumbling } from '../../support/tumbling.js';

const table = (header, seconds, row) =>
  [header, ...Array.from({ length: 50 * seconds }, (_, n) => row(n / 50).flat())].join('\n');
/** A swinging arm without gravity, in m/s2. Its mean pull of 2 would be a plausible gravity in g. */
const swing = (t) => [2 + Math.cos(9 * t), 1.5 * Math.sin(4.5 * t), 0.1];

test.for([
  ['from the start', 'time,ax,ay,az,aT', 0],
  ['after a rest', 'time,ax,ay,az,aT', 11],
  ['after a rest, under a header that others write too', 'time,ax,ay,az,wx,wy,wz', 11],
])("a swinging arm's pull is not taken for gravity: %s", async ([, header, rest]) => {
  const motion = (t) => (t < rest ? [0.02, -0.03, 0.01] : swing(t));
  const others = Array(header.split(',').length - 4).fill(0.5);
  const { samples, warnings } = await read(table(header, 30, (t) => [t, motion(t), others]));
  expect(Math.max(...samples.map(({ time, values }) => Math.abs(values[0] * G - motion(time)[0])))).toBeLessThan(1e-6);
  expect(warnings).toEqual([]);
});

test("a known maker's unit is kept, with a warning if the movement contradicts it", async () => {
  const { samples, warnings } = await read(csv(`@ HyperIMU\ntime,${xyz('accelerometer.%')}`, (m) => [m.t, 0, 0, 1]));
  expect(samples[0].values[2]).toBeCloseTo(1 / G);
  expect(warnings).toEqual([expect.stringMatching(/read in m\/s2, which its maker writes.*it is in g.*--accel-unit/)]);
});

/** Vigorous movement that hides gravity, and then a rest in which gravity reads 9.8. */
const calmAfter = (seconds) => (t) => (t < seconds ? [14 * Math.sin(7 * t), 14 * Math.cos(7 * t), 0.5] : [0, 0, G]);

test('a unit that shows only after a minute applies from the first row', async () => {
  const { samples } = await read(table('time,ax,ay,az', 70, (t) => [t, calmAfter(60)(t)]));
  expect([samples[0].values[1], samples.at(-1).values[2]]).toEqual([expect.closeTo(14 / G), expect.closeTo(1)]);
});

test('evidence that comes after rows have been passed on gives a warning, and changes no unit', async () => {
  const { samples, warnings } = await read(
    table('time,sensor,ax,ay,az,gx,gy,gz', 30, (t) => [t, 'a', calmAfter(20)(t), '', '', '']),
  );
  expect([samples[0].values[1], samples.at(-1).values[2]]).toEqual([14, G]);
  expect(warnings.at(-1)).toMatch(/is read in g, as it was from the first row.*it is in m\/s2/);
});

test('rows that are buffered when a new header comes keep the unit of their own header', async () => {
  const part = (header, from, factor) => table(header, 2, (t) => [from + t, times(tumbling(t).accel, factor)]);
  const { samples } = await read(`${part('time,ax,ay,az', 0, 1)}\n${part(`time,${xyz('acc_% (mg)')}`, 2, 1000)}`);
  expect(samples[0].values.slice(0, 3)).toEqual(samples[100].values.slice(0, 3).map((value) => expect.closeTo(value)));
});

test.for([
  ['Unix time', '1700000000.000000', undefined],
  ['a date', '2023-11-14 22:13:20', undefined],
  ['Unix time, with flags', '1700000000.000000', { columns: ['ax', 'ay', 'az'], accelCounts: 64 }],
])("an Empatica's first rows are its start and its rate: %s", async ([, start, options]) => {
  const rows = [Array(3).fill(start), Array(3).fill('32.000000'), ...Array(64).fill([0, 32, 64])];
  const later = `time,ax,ay,az\n${Array.from({ length: 20 }, (_, n) => `${1700000003 + n / 10},0,0,1`).join('\n')}`;
  const files = { 'ACC.csv': rows.map((row) => row.join(', ')).join('\n'), ...(options ? {} : { 'other.csv': later }) };
  const { samples } = await read(files, options);
  const own = samples.filter(({ sensor }) => sensor === 'take');
  expect([own.length, own[32].time, own[0].values.slice(0, 3)]).toEqual([64, 1, [0, 0.5, 1]]);
  expect(samples.find(({ sensor }) => sensor === 'other')?.time).toBe(options ? undefined : 3);
});
