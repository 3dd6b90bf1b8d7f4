import { expect, test } from 'vitest';
import { play } from '../../bench/support/play.js';
import {
  about,
  between,
  dancedWrist,
  flawed,
  inverse,
  rotated,
  sensed,
  times,
  UP,
  wrapped,
} from '../../bench/support/tumbling.js';
import { Engine } from '../../src/engine/engine.ts';
import { configOf, during, samplesOf, snapshot, withoutGyro } from '../support/movement.js';

const RATE = 50;
const STRAPS = [about(UP, 0), about([0, 1, 0], 90), about([1, 0, 0], 180), about([1, -2, 3], 130)];
const OWN = [
  '/sensor/*/turn',
  '/sensor/*/heading',
  '/sensor/*/lift',
  '/sensor/*/qw',
  '/sensor/*/qx',
  '/sensor/*/qy',
  '/sensor/*/qz',
];
const PATHS = [...OWN, '/dancer/*/turn', '/dancer/*/air'];

/** The frames of these paths. `before` is called with the engine before each sample. */
function follow(samples, { features, before, paths = PATHS } = {}) {
  const frames = [];
  const listener = {
    layout: (layout) => layout.select(paths).map(({ slot }) => slot),
    frame: (time, values) => frames.push({ time, ...snapshot(engine.layout, values, paths) }),
  };
  const config = configOf({ features: { rate: RATE, ...features } });
  const engine = new Engine(config, listener, undefined, { lag: false, pulse: false });
  for (const sample of samples) {
    before?.(engine, sample);
    engine.push(sample);
  }
  engine.end();
  return frames;
}
const watch = (motion, seconds, options) => follow(samplesOf({ s: motion }, seconds, RATE), options);
const spinning = (speed, strap = STRAPS[0]) => sensed((time) => times(about(UP, speed * time), strap));
const quaternionOf = (frame) => [...'wxyz'].map((part) => frame[`/sensor/s/q${part}`]);

test.for(STRAPS)('a turn reads the same however the sensor is worn, and the heading rises with it: %#', (strap) => {
  for (const speed of [100, -400]) {
    const last = watch(spinning(speed, strap), 3).at(-1);
    expect(last['/sensor/s/turn']).toBeCloseTo(speed, 1);
    expect(last['/dancer/s/turn']).toBeCloseTo(speed, 1);
    expect(last['/sensor/s/heading']).toBeCloseTo(wrapped(speed * last.time), 0);
    expect(last['/sensor/s/lift']).toBeCloseTo(0, 3);
    expect(between(quaternionOf(last), strap).tilt).toBeLessThan(0.1);
  }
});

test.for(STRAPS)('at rest, a bias of 1 deg/s is learnt before the heading has drifted 3 degrees: %#', (strap) => {
  const frames = watch(flawed(spinning(0, strap), { bias: [1, -1, 1] }), 20);
  expect(Math.max(...frames.map((frame) => Math.abs(frame['/sensor/s/heading'])))).toBeLessThan(3);
});

test('a slow turn is not taken for bias, though a bias about another axis is learnt meanwhile', () => {
  const last = watch(flawed(spinning(6), { bias: [5, 0, 0] }), 20).at(-1);
  expect(Math.abs(last['/sensor/s/heading'] - 120)).toBeLessThan(3);
  expect(between(quaternionOf(last), STRAPS[0]).tilt).toBeLessThan(1);
});

test('the orientation of a dancing wrist stays true', () => {
  const { attitudeAt, accelAt, motion } = dancedWrist(9);
  const frames = watch(flawed(motion, { bias: [1, 1, -1] }), 23).slice(3 * RATE);
  const errors = frames.map((frame) => between(quaternionOf(frame), attitudeAt(frame.time)));
  expect(Math.max(...errors.map(({ tilt }) => tilt))).toBeLessThan(4);
  expect(Math.abs(wrapped(errors.at(-1).turn - errors[0].turn))).toBeLessThan(4);
  expect(Math.max(...frames.map((frame) => Math.abs(frame['/sensor/s/lift'] - accelAt(frame.time)[2])))).toBeLessThan(
    0.3,
  );
});

test('a cartwheel leaves the heading where it was', () => {
  const frames = watch(
    sensed((time) => about([1, 1, 0], 180 * time)),
    2,
  );
  expect(Math.max(...frames.map((frame) => Math.abs(frame['/sensor/s/heading'])))).toBeLessThan(1);
});

test('zero makes the present direction 0, for everyone or for one dancer', () => {
  const samples = samplesOf({ 'ana.hips': spinning(30, STRAPS[3]), 'ben.hips': spinning(30) }, 4.02, RATE);
  const headings = (who) => {
    const before = (engine, { time, sensor }) => time === 3.02 && sensor === 'ana.hips' && engine.zero(who);
    const last = follow(samples, { before }).at(-1);
    return ['ana', 'ben'].map((name) => Math.round(last[`/sensor/${name}.hips/heading`]));
  };
  expect([undefined, 'ana', 'ben.hips'].map(headings)).toEqual([
    [30, 30],
    [30, 120],
    [120, 30],
  ]);
  expect(() => headings('anna')).toThrow('There is no dancer or sensor "anna". Did you mean "ana"?');
});

test('a magnetometer holds the heading only when asked, and not beside steel', () => {
  const lastHeading = (compass, fieldAt) => {
    // The gyroscope reads a turn that is too fast to be learnt as bias.
    const samples = samplesOf({ s: () => [0, 0, 1, 0, 0, 4] }, 30, RATE).map((sample) => {
      const [mx, my, mz] = fieldAt(sample.time);
      return { ...sample, extras: { mx, my, mz } };
    });
    return follow(samples, { features: { compass } }).at(-1)['/sensor/s/heading'];
  };
  const earth = () => [0, 20, -45];
  const nearSteel = (time) => (time < 2 ? earth() : rotated(inverse(about(UP, 90)), [0, 45, -45]));
  expect(lastHeading(false, earth)).toBeCloseTo(120, 0);
  expect(lastHeading(true, earth)).toBeLessThan(25);
  expect(lastHeading(true, nearSteel)).toBeGreaterThan(115);
});

/** A bend of the knees, a push, 0.5 s of flight from 2.5 s, and a landing. */
const jumpAt = (time) => [
  0,
  0,
  [
    [2, 0],
    [2.2, -0.6],
    [2.5, 1.23],
    [3, -1],
    [3.2, 1.25],
  ].find(([end]) => time < end)?.[1] ?? 0,
];

test('air is 1 for the flight of a jump, with or without a gyroscope, and absent without a sensor on the trunk', () => {
  const jump = flawed(sensed(() => STRAPS[3], jumpAt));
  const frames = follow(samplesOf({ 'ana.hips': jump, ben: withoutGyro(jump), 'cy.leftArm': jump }, 4, RATE));
  for (const name of ['ana', 'ben']) {
    const flight = frames.filter((frame) => frame[`/dancer/${name}/air`] === 1).map(({ time }) => time);
    expect([flight[0], flight.at(-1), flight.length]).toEqual([2.54, 2.98, 23]);
  }
  expect(frames[2.8 * 100 * 0.5]).toMatchObject({
    '/sensor/ana.hips/lift': expect.closeTo(-1, 1),
    '/dancer/cy/air': null,
    '/sensor/ben/turn': null,
    '/sensor/ben/heading': null,
  });
});

test('a sensor without gravity, or one that has gone, has no orientation and is not in the air', () => {
  const motions = { weightless: () => [0, 0.01, 0, 0, 0, 50], gone: during(spinning(50), 0, 1) };
  const { time, ...values } = follow(samplesOf(motions, 3, RATE)).at(-1);
  expect(new Set(Object.values(values))).toEqual(new Set([null]));
});

test("a dancer's turn is the trunk's, or else the mean of the limbs", () => {
  const limbs = (name) => ({ [`${name}.leftArm`]: spinning(100), [`${name}.rightArm`]: spinning(200) });
  const last = follow(samplesOf({ ...limbs('ana'), ...limbs('ben'), 'ben.chest': spinning(50) }, 1, RATE)).at(-1);
  expect(['ana', 'ben'].map((name) => Math.round(last[`/dancer/${name}/turn`]))).toEqual([150, 50]);
});

test("a device's own column keeps its path, and the other features are still worked out", () => {
  const samples = samplesOf({ s: spinning(90) }, 1, RATE).map((each) => ({ ...each, extras: { heading: 7, turn: 8 } }));
  expect(follow(samples).at(-1)).toMatchObject({
    '/sensor/s/heading': 7,
    '/sensor/s/turn': 8,
    '/dancer/s/turn': expect.closeTo(90, 1),
  });
});

test('the heading does not depend on when it is first read', () => {
  const samples = samplesOf({ s: (time) => [0, 0, 1, 0, 0, time > 1 && time <= 2 ? 90 : 0] }, 4, RATE);
  const headings = [0, 3].map((firstRead) => {
    const engine = new Engine(configOf({ features: { rate: RATE } }));
    let heading;
    for (const sample of samples) {
      engine.push(sample);
      if (sample.time > firstRead) heading = engine.latest[engine.layout.find('/sensor/s/heading').slot];
    }
    return heading;
  });
  expect(Math.abs(headings[0])).toBeCloseTo(90, 0);
  expect(headings[1]).toBe(headings[0]);
});

const rollAt = (time) => 60 * Math.sin(2 * Math.PI * time);
const rolling = sensed((time) => about([1, 0, 0], rollAt(time)));
const worstRollError = (rolls) => Math.max(...rolls.map((roll, n) => (n < 300 ? 0 : Math.abs(roll - rollAt(n / 100)))));

test.for([60, 100, 286, 1000])("at %d Hz, a frame has the orientation of the frame's own time", (rate) => {
  const [roll, qw, qx] = play(samplesOf({ s: rolling }, 5, rate), ['/sensor/s/roll', '/sensor/s/qw', '/sensor/s/qx']);
  expect(worstRollError(roll.frames)).toBeLessThan(1.2);
  expect(roll.frames[420]).toBeCloseTo((360 / Math.PI) * Math.atan2(qx.frames[420], qw.frames[420]), 4);
  // The live value is that of the newest sample, and the roll changes by up to 377 deg/s.
  expect(worstRollError(roll.live)).toBeLessThan(1.2 + 377 / rate);
});

test.for([100, 400])('at %d Hz, level and jerk rise in the frame after a push, and as soon live', (rate) => {
  const pushed = (time) => [time > 1.001 ? 1 : 0, 0, 1, 0, 0, 0];
  for (const { frames, live } of play(samplesOf({ s: pushed }, 2, rate), ['/dancer/s/level', '/sensor/s/jerk']))
    expect([frames, live].map((values) => values.findIndex((value) => value > 0))).toEqual([101, 101]);
});

test('a fast sensor that has gone offline has no live orientation and no level', () => {
  const samples = samplesOf({ s: during(rolling, 0, 1), other: rolling }, 3, 286);
  const [roll, level] = play(samples, ['/sensor/s/roll', '/sensor/s/level']);
  expect([roll.live.at(-1), level.live.at(-1)]).toEqual([Number.NaN, 0]);
});

test.for([0, 3])('roll follows the accelerometer if the gyroscope reports only zeros from %d s on', (from) => {
  const tipped = flawed(sensed((time) => about([1, 0, 0], 52 * Math.min(1, Math.max(0, 2 * (time - 5))))));
  const motion = (time) => (time < from ? tipped(time) : [...tipped(time).slice(0, 3), 0, 0, 0]);
  expect(Math.abs(play(samplesOf({ s: motion }, 6.1, 60), ['/sensor/s/roll'])[0].frames.at(-1) - 52)).toBeLessThan(2);
});
