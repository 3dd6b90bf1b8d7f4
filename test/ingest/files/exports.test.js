import { mkdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readTake } from '../../../src/ingest/files/take.ts';
import { percentile } from '../../support/movement.js';
import { needShared } from '../../support/needs.js';
import { recordingLog, scratch } from '../../support/scratch.js';

const [G, RAD] = [9.80665, Math.PI / 180];
const EPOCH = 1_700_000_000;

async function read(paths, options) {
  const samples = [];
  for await (const batch of readTake([paths].flat(), options)) samples.push(...batch);
  return samples;
}

/** Two seconds at 50 Hz, of a sensor with 0.25 g on x beside gravity on z, turning ever faster about x. */
const csv = (header, row) => `${header}\n${Array.from({ length: 101 }, (_, n) => `${row(n / 50)}\n`).join('')}`;
const turn = (t) => 10 + 5 * t;
const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));
const clock = (t) => `10:21:0${Math.floor(t)}:${String(Math.round(1000 * t) % 1000).padStart(3, '0')}`;
const logger = (x, z, late = 0) =>
  csv('time,seconds_elapsed,z,y,x', (t) => [
    `${EPOCH * 1000 + Math.round(1000 * (t + late))}000000`,
    t,
    z,
    0,
    x(t + late),
  ]);
const meta = (unit, x, z) =>
  csv(`epoch (ms),time (-07:00),elapsed (s),x-axis (${unit}),y-axis (${unit}),z-axis (${unit})`, (t) => [
    1000 * EPOCH + Math.round(1000 * t),
    '2023-11-14T15:13:20.000',
    t,
    x(t),
    0,
    z,
  ]);
const phyphox = (start) => ({
  'Accelerometer.csv': csv(
    '"Time (s)","Acceleration x (m/s^2)","Acceleration y (m/s^2)","Acceleration z (m/s^2)"',
    (t) => [t, G / 4, 0, G].map((v) => v.toExponential(9)),
  ),
  'Linear Acceleration.csv': csv('"Time (s)","X (m/s^2)","Y (m/s^2)","Z (m/s^2)"', (t) => [t, G / 4, 0, 0]),
  'Gyroscope.csv': csv('"Time (s)","X (rad/s)","Y (rad/s)","Z (rad/s)"', (t) => [t, RAD * turn(t), 0, 0]),
  'meta/time.csv': `"event","experiment time","system time","system time text"\n"START",0E0,${start},"2023-11-14"\n`,
  'meta/device.csv': '"property","value"\n"version","1.1"\n',
});
const SENSOR_LOGGER = {
  'Accelerometer.csv': logger(() => G / 4, 0),
  'AccelerometerUncalibrated.csv': logger(() => 7, 7),
  'Gravity.csv': logger(() => 0, G),
  'Gyroscope.csv': logger((t) => RAD * turn(t), 0, -0.007),
  'Magnetometer.csv': logger(() => 30, 30),
  'Metadata.csv': 'version,device name\n2,phone\n',
};
const XIO = csv(
  'Timestamp (us),Gyroscope X (deg/s),Gyroscope Y (deg/s),Gyroscope Z (deg/s),Accelerometer X (g),Accelerometer Y (g),Accelerometer Z (g)',
  (t) => [Math.round(1e6 * t), turn(t), 0, 0, 0.25, 0, 1],
);
const readings = (sensor, x, z) =>
  Array.from({ length: 101 }, (_, n) => ({
    sensor,
    time: `${1000 * EPOCH + 20 * n}000000`,
    seconds_elapsed: '0',
    x: `${x(n / 50)}`,
    y: '0',
    z: `${z}`,
  }));

test.for(
  Object.entries({
    'a phyphox zip': { 'ana.zip': zip(phyphox(EPOCH)) },
    'a Sensor Logger zip': { 'ana.zip': zip(SENSOR_LOGGER) },
    "Sensor Logger's JSON": {
      'ana.json': JSON.stringify(
        [
          ...readings('Accelerometer', () => G / 4, 0),
          ...readings('Gravity', () => 0, G),
          ...readings('Gyroscope', (t) => RAD * turn(t), 0),
        ],
        null,
        1,
      ),
    },
    'Physics Toolbox': {
      'ana.csv': csv('time,gFx,gFy,gFz,ax,ay,az,wx,wy,wz,', (t) => [
        clock(t),
        0.25,
        0,
        1,
        G / 4,
        0,
        0,
        RAD * turn(t),
        0,
        0,
        '',
      ]),
    },
    "MetaMotion's two files": {
      'ana_Gyroscope_50.000Hz_1.5.0.csv': meta('deg/s', turn, 0),
      'ana_Accelerometer_50.000Hz_1.5.0.csv': meta('g', () => 0.25, 1),
    },
    'x-io, gzipped': { 'ana.csv.gz': gzipSync(XIO) },
    'a spreadsheet in capitals': {
      'ana.csv': Buffer.from(
        `\ufeffTake one;;\r\n${XIO.toUpperCase().replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', ';\r\n')}`,
        'utf16le',
      ),
    },
    'a row of units in a legacy code page': {
      'ana.csv': Buffer.from(
        csv('t\tAccX\tAccY\tAccZ\tGyrX\tGyrY\tGyrZ\nms\tm/s²\tm/s²\tm/s²\t°/s\t°/s\t°/s', (t) =>
          [1000 * t, G / 4, 0, G, turn(t), 0, 0].join('\t'),
        ),
        'latin1',
      ),
    },
    'Axivity, with dates': {
      'ana.csv': csv('', (t) => [`14/11/2023 ${clock(t).replace(/:(\d+)$/, '.$1')}`, 0.25, 0, 1, turn(t), 0, 0]),
    },
  }),
)('%s gives one sensor, with gravity, in g and deg/s', async ([, contents]) => {
  const [files, log] = [scratch(), recordingLog()];
  const samples = await read(
    Object.entries(contents).map(([name, content]) => files.write(name, content)),
    { log },
  );
  const close = (value) => expect.closeTo(value, 4);
  expect(samples).toHaveLength(101);
  expect(samples[50]).toMatchObject({ sensor: 'ana', time: close(1), values: [0.25, 0, 1, 15, 0, 0].map(close) });
  expect(log.warnings.filter((warning) => !warning.includes('Windows-1252'))).toEqual([]);
});

test('acceleration that is only without gravity is passed on as it is', async () => {
  const [{ values }] = await read(
    scratch().write(
      'a.csv',
      csv('time,ax,ay,az,aT', (t) => [t, G / 4, 0, 0, G / 4]),
    ),
  );
  expect(values.slice(0, 3)).toEqual([expect.closeTo(0.25, 9), 0, 0]);
});

test('a folder and a zip make an ensemble, aligned on their dates; a file with none starts with them', async () => {
  const [files, log] = [scratch(), recordingLog()];
  mkdirSync(files.path('ana'));
  for (const [name, text] of Object.entries(SENSOR_LOGGER)) files.write(`ana/${name}`, text);
  const samples = await read(
    [files.path('ana'), files.write('ben.zip', zip(phyphox(EPOCH + 1.5))), files.write('cy.csv', XIO)],
    { log },
  );
  expect(['ana', 'ben', 'cy'].map((id) => samples.find(({ sensor }) => sensor === id).time)).toEqual([0, 1.5, 0]);
  expect(log.warnings).toEqual([expect.stringMatching(/cy\.csv has no date/)]);
});

test.for([
  ['time,acc_x,acc_y,acc_z', (t) => [t, 100, 0, 3000], /--accel-unit/, { accelUnit: 'mg' }],
  ['time,ax,ay,az,gyro_x,gyro_y,gyro_z', (t) => [t, 0, 0, 1, 1.5, 0, 0], /--gyro-unit/, { gyroUnit: 'rad/s' }],
  ['timestamp,ax,ay,az', (t) => [Math.round(50 * t), 0, 0, 1], /steps of 1,.*--time-unit.*--rate/, { rate: 50 }],
  ['time,ax,ay,az', () => ['1.59593E+12', 0, 0, 1], /spreadsheet has rounded.*--rate/, { rate: 50 }],
  ['', (t) => [t, 0, 0, 1], /--columns/, { columns: ['time', 'ax', 'ay', 'az'] }],
])('"%s" is refused, and the error names the flag that resolves it', async ([header, row, message, options]) => {
  const file = scratch().write('take.csv', csv(header, row));
  await expect(read(file)).rejects.toThrow(message);
  expect((await read(file, options)).at(-1).time).toBeCloseTo(2, 6);
});

test.for([
  ['cut.gz', gzipSync(XIO).subarray(0, 200), /damaged or cut short/],
  ['cut.zip', zip(SENSOR_LOGGER).subarray(0, 200), /damaged zip/],
  ['book.xlsx', zip({ '[Content_Types].xml': '' }), /as CSV/],
  ['notes.zip', zip({ 'notes.txt': 'hello' }), /no recording/],
])('%s is refused with the cause', ([name, bytes, message]) =>
  expect(read(scratch().write(name, bytes))).rejects.toThrow(message),
);

test.for([
  ['ax3_testfile_unix_timestamps.csv', 2.1, 1],
  ['ax6_testfile_formatted_timestamps.csv', 2.1, 0.1],
  ['comote.jsonl', 1.75, 1],
  ['sensor-logger-push.json', 0.21, 1],
  ['shimmer.csv', 1.74, 1],
  ['x-io-walk.csv', 41.6, 1],
  ['xsens-dot-left.csv', 6.33, 0],
  ['xsens-dot-right.csv', 6.35, 0],
])('the real %s lasts %d s, at about %d g', async ([name, seconds, size], context) => {
  const samples = await read(needShared(context, `data/exports/${name}`));
  expect(samples.at(-1).time).toBeCloseTo(seconds, 1);
  expect(
    percentile(
      samples.map(({ values }) => Math.hypot(...values.slice(0, 3))),
      0.5,
    ),
  ).toBeCloseTo(size, 0.7);
});

test('two synchronised Xsens DOTs have the same sample times', async (context) => {
  const samples = await read(
    ['left', 'right'].map((side) => needShared(context, `data/exports/xsens-dot-${side}.csv`)),
  );
  expect(samples[2].time - samples[1].time).toBeLessThan(1e-5);
  expect(samples[2].sensor).not.toBe(samples[1].sensor);
});

test('a damaged first row of a file with no header is reported, and not mistaken for a preamble', async () => {
  const [log, rows] = [
    recordingLog(),
    [0, 1, 2].map((n) => `2020-01-02 10:00:00.0${n},${n === 0 ? '#REF!' : 0.5},0,1`),
  ];
  expect(await read(scratch().write('a.csv', rows.join('\n')), { log })).toHaveLength(2);
  expect(log.warnings).toEqual([expect.stringContaining('line 1')]);
});
