import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeBurst } from '../../../src/features/math/burst-statistics.ts';
import { rowsOf } from '../../support/movement.js';
import { needShared } from '../../support/needs.js';
import { connect, startTutti, tutti, until } from '../../support/processes.js';
import { scratch } from '../../support/scratch.js';

function decode(text, flags = [], name = 'take.txt') {
  const { stdout, stderr, status } = tutti(['decode', scratch().write(name, text), ...flags]);
  return { stderr, status, rows: rowsOf(stdout).map(({ time, sensor, ax, ay, az }) => [time, sensor, ax, ay, az]) };
}

const HEADERS = [
  'tag-serial-number,start-timestamp,acceleration-sampling-frequency-per-axis,acceleration-axes,accelerations-raw',
  'tag-local-identifier,timestamp,eobs:acceleration-sampling-frequency-per-axis,eobs:acceleration-axes,eobs:accelerations-raw',
  'tag_local_identifier,eobs_start_timestamp,eobs_acceleration_sampling_frequency_per_axis,eobs_acceleration_axes,eobs_accelerations_raw',
];

test.for(HEADERS)('Movebank as %s: generations, fractional rates, positions, and one tag after another', (header) => {
  const rows = [
    '2241,2015-05-05 16:00:00.000,12.5,YZ,2148 2148 2048 2048',
    '2241,2015-05-05 16:01:00.000,,,',
    '2242,2015-05-05 15:00:00.000,10,Y,2148 2048',
    '4118,2015-05-05 15:00:00.050,10,XYZ,2560 2560 1536',
  ];
  expect(decode([header, ...rows].join('\n'))).toMatchObject({
    stderr: expect.not.stringContaining('warning'),
    rows: [
      [0, 2242, null, 0.22, null],
      [0.05, 4118, 1, 1, -1],
      [0.1, 2242, null, 0, null],
      [3600, 2241, null, -0.27, 0.27],
      [3600.08, 2241, null, 0, 0],
    ],
  });
});

test("the decoder's burst lines need the rate, and take the axes", () => {
  const text = 'GPS,99,11.6.2007,Mo,21:00:00,1,2\nACC,99,11.6.2007,Mo,21:01:00,2148,2248,2048,2048\n';
  expect(decode(text)).toMatchObject({ status: 1, stderr: expect.stringContaining('--rate') });
  expect(decode(text, ['--rate', 10, '--axes', 'xz', '--sensitivity', 'high']).rows).toEqual([
    [0, 99, 0.1, null, 0.2],
    [0.1, 99, 0, null, 0],
  ]);
});

test("the decoder's columns make a burst of each time, with the tag from the file's name", () => {
  const lines = ['18:51:04,2560', '18:51:04,2048', '19:51:04,1536'].map((rest) => `1185,1.6.2010, Tu, ${rest}\n`);
  const { rows } = decode(lines.join(''), ['--rate', 20, '--axes', 'Z'], 'tag5000.txt');
  expect(rows.map(([time, , , , az]) => [time, az])).toEqual([
    [0, 1],
    [0.05, 0],
    [3600, -1],
  ]);
});

test.for(['1185,1.6.2010, Tu, 18:51:04,1872,27.906608', 'ACCF, 1185, 1.6.2010, Tu, 18:51:04, Z, 2, 27.9, 1872, 2'])(
  'statistics are not taken for samples: %s',
  (line) => expect(decode(line, ['--rate', 10]).stderr).toContain('not its samples'),
);

test("a burst's mean and DFT, and a deviation that leaves out slow movement", () => {
  const wave = (k) => 1800 + 300 * Math.cos((2 * Math.PI * k) / 201) + 40 * Math.sin((2 * Math.PI * 50 * k) / 201);
  const { mean, deviation, dft } = describeBurst(
    Float64Array.from({ length: 201 }, (_, k) => wave(k)),
    20.1,
    1,
  );
  expect([mean, dft[0], dft[1], dft[2], dft[50]]).toEqual(
    [1800, 1800, 150, 0, 20].map((value) => expect.closeTo(value, 6)),
  );
  expect(dft).toHaveLength(101);
  expect(deviation).toBeCloseTo(40 / Math.SQRT2, 0);
});

test('run forwards and backwards, the filter halves the amplitude at its cutoff', () => {
  const values = Float64Array.from({ length: 4000 }, (_, k) => Math.cos((2 * Math.PI * (k + 0.5)) / 100));
  expect(describeBurst(values, 100, 1).deviation).toBeCloseTo(0.5 / Math.SQRT2, 2);
});

test('the real albatrosses: every sample, and the statistics of every burst', (context) => {
  const file = needShared(context, 'data/eobs/eobs_albatross_movebank.csv');
  const cells = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
  const counts = cells[0][4].split(' ').map(Number);
  const { stdout, stderr } = tutti(['decode', file]);
  const own = rowsOf(stdout).filter(({ sensor }) => sensor === Number(cells[0][7]));
  expect([rowsOf(stdout).length, stderr]).toEqual([
    cells.reduce((sum, row) => sum + row[4].split(' ').length / 2, 0),
    expect.stringMatching(/^[^\n]*read as eobs: 9 sensors[^\n]*\n$/),
  ]);
  expect([own[0].ax, own[0].ay, own[1].time - own[0].time]).toEqual(
    [(counts[0] - 2048) * 0.0027, (2048 - counts[1]) * 0.0027, 0.2].map((value) => expect.closeTo(value, 5)),
  );
  const bursts = rowsOf(tutti(['analyze', '--bursts', file]).stdout);
  const xs = counts.filter((_, i) => i % 2 === 0);
  expect(bursts).toHaveLength(2 * cells.length);
  expect(bursts.find(({ sensor }) => sensor === own[0].sensor).mean).toBeCloseTo(
    xs.reduce((a, b) => a + b) / xs.length,
    1,
  );
});

const MONTHS_APART = `${HEADERS[0]}\n${['01', '06'].map((month, i) => `${5000 + i},2015-${month}-05 15:00:00,10,X,2048 2100 2048 2100\n`).join('')}`;

test('months between bursts make no rows in an analysis', () => {
  const rows = rowsOf(
    tutti(['analyze', scratch().write('a.csv', MONTHS_APART), '--select', '/ensemble/activity']).stdout,
  );
  expect(rows.length).toBeLessThan(1500);
  expect(rows.at(-1).time).toBeCloseTo(151 * 86400 + 0.3, 3);
});

test('a replay shortens the pauses between bursts', async () => {
  const server = await startTutti(['--replay', scratch().write('a.csv', MONTHS_APART)]);
  const client = await connect(server.url, ['/sensor/5001/online']);
  const { time } = await until(() => client.of('frame').find(({ values }) => values['/sensor/5001/online']));
  expect(time).toBeLessThan(4);
});
