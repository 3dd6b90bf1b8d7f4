// Live senders on a clock that the test moves, from their bytes to samples.
import { expect, test } from 'vitest';
import { seeded } from '../../../src/base/random.ts';
import { observationsIn } from '../../../src/ingest/formats/json/senders.ts';
import { contentsOf } from '../../../src/ingest/formats/osc/osc.ts';
import { readOsc } from '../../../src/ingest/formats/osc/packet.ts';
import { OscSenders } from '../../../src/ingest/formats/osc/senders.ts';
import { FORMATS } from '../../../src/ingest/formats/registry.ts';
import { SampleReader } from '../../../src/ingest/reader.ts';
import { Devices } from '../../../src/ingest/sources/network/devices.ts';
import { sourceSchema } from '../../../src/ingest/sources/schema.ts';
import { Tally } from '../../../src/ingest/tally.ts';
import { oscBundle, oscMessage } from '../../support/osc.js';
import { slip } from '../../support/packets.js';
import { G, RAD, times, tumbling } from '../../support/tumbling.js';

const AXES = ['ax', 'ay', 'az', 'gx', 'gy', 'gz'];
const floats = (address, ...args) => oscMessage(address, 'f'.repeat(args.length), ...args);
const close = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));
const object = ([x, y, z]) => ({ x, y, z });

/** Receives what `sent(t, n)` gives at 100 Hz: OSC's bytes, a JSON value, or nothing. */
function hear(sender, seconds, sent) {
  const config = sourceSchema.parse({ type: 'osc', senders: sender && [{ address: '/imu', sensor: 's', ...sender }] });
  const [tally, warnings, samples, senders] = [new Tally(), new Set(), [], new OscSenders(config)];
  const devices = new Devices(tally, '', (message) => warnings.add(message));
  const losses = [];
  for (let n = 0; n < 100 * seconds; n++) {
    const message = sent(n / 100, n);
    const observations = Buffer.isBuffer(message)
      ? contentsOf(readOsc(message) ?? [], senders, {}).observations
      : message && observationsIn(message);
    if (message) samples.push(...devices.hear(observations ?? [], { address: 'here', arrival: 50 + n / 100 }));
    if (n % 100 === 99) losses.push(tally.sensors.get('s')?.loss);
  }
  return { samples, warnings: [...warnings], counts: tally.sensors.get('s'), losses };
}

test.for([
  ['m/s2', G, /in m\/s2/],
  ['counts', 8192, /8192 to 1 g/],
])('acceleration in %s is found by gravity, and no sample passes unconverted', ([, factor, told]) => {
  const { samples, warnings } = hear({ args: AXES.slice(0, 3) }, 2, (t) =>
    floats('/imu', ...times(tumbling(t).accel, factor)),
  );
  expect(samples).toHaveLength(200);
  for (const n of [0, 199]) expect(samples[n].values.slice(0, 3)).toEqual(close(tumbling(n / 100).accel));
  expect(warnings).toEqual([expect.stringMatching(told)]);
});

test('a sender in the usual units is neither held back nor warned of', () => {
  const sent = (t) => floats('/imu', ...tumbling(t).accel, ...tumbling(t).gyro);
  expect(hear({ args: AXES }, 0.01, sent).samples).toHaveLength(1);
  expect(hear({ args: AXES }, 8, sent).warnings).toEqual([]);
});

test('counts of no usual scale are warned of, until they are stated', () => {
  const sent = () => floats('/imu', 0, 0, 170);
  expect(hear({ args: AXES.slice(0, 3) }, 2, sent).warnings).toEqual([
    expect.stringMatching(/gravity 170 g.*"accelCounts"/),
  ]);
  const { samples, warnings } = hear({ args: AXES.slice(0, 3), accelCounts: 170 }, 2, sent);
  expect([samples[0].values[2], warnings]).toEqual([1, []]);
});

test('a unit that the config states is kept, with a warning if it is wrong', () => {
  const { samples, warnings } = hear({ args: AXES.slice(0, 3), accelUnit: 'g' }, 1, () => floats('/imu', 0, 0, G));
  expect([samples[99].values[2], warnings]).toEqual([
    expect.closeTo(G),
    [expect.stringMatching(/it is in m\/s2.*"accelUnit"/)],
  ]);
});

test.for([
  ['a described sender in rad/s', (t) => floats('/imu', ...tumbling(t).accel, ...times(tumbling(t).gyro, RAD))],
  [
    "an R-IoT's old firmware in deg/s",
    (t, n) =>
      oscBundle([
        floats('/riot/v3/0/accelerometer', ...times(tumbling(t).accel, G), 10 * n),
        floats('/riot/v3/0/gyroscope', ...tumbling(t).gyro, 10 * n),
      ]),
  ],
])('the rotation of %s is found by the way gravity turns', ([, sent]) => {
  const { samples, warnings } = hear({ args: AXES }, 4, sent);
  expect([samples[399].values.slice(3), warnings.length]).toEqual([close(tumbling(3.99).gyro), 1]);
});

test.for([1, G])("TouchOSC's %d on z is 1 g", (z) => {
  expect(hear(undefined, 0.2, () => floats('/accxyz', 0, 0, z)).samples[0].values[2]).toBeCloseTo(1, 5);
});

test("milliseconds sent as seconds are detected from the clock's speed", () => {
  const { samples, warnings } = hear({ args: ['time', 'az'] }, 3, (_, n) => floats('/imu', 10 * n, 1));
  expect([samples.length, samples[299].time - samples[199].time]).toEqual([300, expect.closeTo(1, 3)]);
  expect(warnings).toEqual([expect.stringMatching(/1000 times too fast.*"timeUnit"/)]);
});

test('numbers may come as text, and other text causes a warning', () => {
  const texts = (...args) =>
    hear({ args: ['sensor', 'ax', 'ay', 'az', 'flex'] }, 0.01, () => oscMessage('/imu', 'sssss', '007', ...args));
  expect(texts('0.5', ' -0,25', '1e0', '3').samples).toMatchObject([
    { sensor: '007', values: [0.5, -0.25, 1, NaN, NaN, NaN], extras: { flex: 3 } },
  ]);
  expect(texts('a', 'b', 'c', 'd')).toMatchObject({
    samples: [],
    warnings: [expect.stringMatching(/"\/imu" has text that is not a number/)],
  });
});

test('an unknown type tag loses only the rest of its own message', () => {
  const tagged = (message, tags, odd) => Buffer.from(message.toString('latin1').replace(tags, odd), 'latin1');
  const bundle = oscBundle([
    tagged(floats('/other', 1), ',f', ',Q'),
    tagged(floats('/imu', 0, 0, 1, 9), ',ffff', ',fffQ'),
  ]);
  expect(hear({ args: AXES.slice(0, 3) }, 0.01, () => bundle).samples[0].values[2]).toBe(1);
  const { warnings } = hear({ args: AXES.slice(0, 3) }, 0.01, () => tagged(floats('/imu', 0, 0, 1), ',fff', ',Qff'));
  expect(warnings).toEqual([expect.stringMatching(/type tag "Q"/)]);
});

test.for([
  ['OSC', (_, n) => n % 10 === 0 && floats('/imu', n)],
  ['JSON', (_, n) => n % 10 === 0 && { sensor: 's', flex: n }],
])('a sender of %s with only custom values appears', ([, sent]) => {
  const { samples, warnings } = hear({ args: ['flex'] }, 5, sent);
  expect([samples.length, samples[1].sensor, samples[1].extras, warnings]).toEqual([50, 's', { flex: 10 }, []]);
});

test('a 65th custom value and an invalid name cause warnings', () => {
  const many = Object.fromEntries(Array.from({ length: 65 }, (_, i) => [`v${i + 1}`, i]));
  const { samples, warnings } = hear(undefined, 0.01, () => ({ az: 1, 'my value': 1, ...many }));
  expect(Object.keys(samples[0].extras)).toHaveLength(64);
  expect(warnings).toEqual([
    expect.stringMatching(/"my value" is left out/),
    expect.stringMatching(/64 extra values, so "v65"/),
  ]);
});

test('an impossible value causes a warning, and bundles may nest as deep as a datagram allows', () => {
  const nested = Array.from({ length: 3000 }).reduce((inner) => oscBundle([inner]), floats('/imu', 1, 5e5));
  const { samples, warnings } = hear({ args: ['az', 'gx'] }, 0.01, () => nested);
  expect([samples.length, warnings]).toEqual([1, [expect.stringMatching(/100000 deg\/s count as missing/)]]);
});

test('ids that differ only after 64 characters stay two sensors', () => {
  const { samples, warnings } = hear(undefined, 0.1, (t, n) => ({ sensor: 'd'.repeat(64) + (n % 2), time: t, az: 1 }));
  expect([new Set(samples.map(({ sensor }) => sensor)).size, warnings.length]).toEqual([2, 2]);
});

test.for([
  ['an iPhone as it comes', -1, {}, []],
  ['Android', 1, { accuracy: 3 }, []],
  [
    'an iPhone whose orientation shows that it standardises',
    1,
    {},
    [{ name: 'orientation', values: { qw: Math.cos(Math.PI / 12), qx: Math.sin(Math.PI / 12), qy: 0, qz: 0 } }],
  ],
])("Sensor Logger's push from %s is the right way up", ([, sign, more, others]) => {
  const up = [0, 0.5, Math.sqrt(0.75)];
  const readings = [
    { name: 'accelerometer', values: object([0, 0, 0]) },
    { name: 'gravity', values: object(times(up, sign * G)) },
    ...others,
  ];
  const { samples } = hear(undefined, 0.01, () => ({
    deviceId: 'p',
    payload: readings.map((reading) => ({ ...reading, ...more, time: 1.7e18 })),
  }));
  expect(samples[0].values.slice(0, 3)).toEqual(close(up));
});

test.for([
  [
    'at random',
    (
      (random) => () =>
        random() < 0.5
    )(seeded(1)),
  ],
  ['in turn', (n) => n % 2 === 1],
  ['in bursts', (n) => n % 100 >= 50],
])('half of the datagrams lost %s show in the loss, which returns to zero afterwards', ([, drops]) => {
  const { losses } = hear(
    { args: ['time', 'az'] },
    30,
    (t, n) => !(t >= 3 && t < 16 && drops(n)) && floats('/imu', t, 1),
  );
  expect([losses[2], losses[15], losses[29]]).toEqual([0, expect.closeTo(0.5, 1), 0]);
});

test('loss is seen in a sensor that has never been healthy', () => {
  const random = seeded(2);
  expect(hear({ args: ['time', 'az'] }, 12, (t) => random() < 0.5 && floats('/imu', t, 1)).counts.loss).toBeCloseTo(
    0.5,
    1,
  );
});

test.for([
  ['jitter', (t, random) => t + 0.006 * random()],
  ['clumps', (t, _, n) => 0.05 * Math.floor(n / 5) + 0.001 * (n % 5) + 0 * t],
  ['a pause', (t) => (t < 2 || t > 9 ? t : undefined)],
])('timestamps with %s do not count as loss', ([, stampAt]) => {
  const random = seeded(3);
  const { counts } = hear({ args: ['time', 'az'] }, 20, (t, n) => {
    const stamp = stampAt(t, random, n);
    return stamp !== undefined && floats('/imu', stamp, 1);
  });
  expect(counts.lost / counts.samples).toBeLessThan(0.005);
});

function port(keys, seconds, sent) {
  const [config, notes] = [sourceSchema.parse({ type: 'serial', path: 'port', ...keys }), []];
  const reader = new SampleReader(FORMATS[keys.senders ? 'osc' : 'table'], {
    ...config,
    name: 'port',
    note: (note) => notes.push(note),
  });
  const samples = Array.from({ length: 100 * seconds }, (_, n) =>
    reader.write(Buffer.from(sent(n / 100, n)), 50 + n / 100),
  ).flat();
  return { samples, notes, reader };
}

test('a serial port takes described senders', () => {
  const senders = [{ address: '/imu/{sensor}', args: AXES.slice(0, 3) }];
  const { samples } = port({ senders }, 0.02, (_, n) => slip(floats(`/imu/${n}`, 0, 0, 1)));
  expect(samples.map(({ sensor, values }) => [sensor, values[2]])).toEqual([
    ['0', 1],
    ['1', 1],
  ]);
});

test('two sensors on one serial line are named in its columns, and its clock shows lost lines', () => {
  const columns = [
    'millis',
    'ana.left.ax',
    'ana.left.ay',
    'ana.left.az',
    'ana.left.flex',
    'ana.right.ax',
    'ana.right.ay',
    'ana.right.az',
  ];
  const { samples, reader } = port({ columns }, 12, (_, n) => (n % 4 === 3 ? '' : `${10 * n},0,0,1,7,1,0,0\n`));
  expect(samples.slice(0, 2).map(({ sensor, values, extras }) => [sensor, values.slice(0, 3), extras])).toEqual([
    ['ana.left', [0, 0, 1], { flex: 7 }],
    ['ana.right', [1, 0, 0], undefined],
  ]);
  expect(reader.tally.sensors.get('ana.right').loss).toBeCloseTo(0.25, 1);
});

test('a serial print is read with no settings, and its samples wait until their unit is detected', () => {
  const sent = (t) => {
    const { accel, gyro } = tumbling(Math.max(0, t - 6));
    const [[ax, ay, az], [gx, gy, gz]] = [times(accel, G), t < 6 ? [0.01, 0, 0] : times(gyro, RAD)];
    return `accX:${ax} accY:${ay} accZ:${az} gyrX:${gx} gyrY:${gy} gyrZ:${gz}\r\n`;
  };
  const { samples, notes } = port({}, 10, sent);
  expect([samples.length, samples[500].values[3]]).toEqual([1000, Number.NaN]);
  expect(samples[999].values).toEqual(close([...tumbling(3.99).accel, ...tumbling(3.99).gyro]));
  expect(notes).toEqual(
    [/in m\/s2/, /left out until.*"gyroUnit"/, /in rad\/s/].map((pattern) => expect.stringMatching(pattern)),
  );
});
