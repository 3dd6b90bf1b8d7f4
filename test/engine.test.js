import { expect, test } from 'vitest';
import { Engine } from '../src/engine/engine.ts';
import { configOf, delayed, during, framesOf, gesture, samplesOf, snapshot } from './support/movement.js';

const couple = (seconds) => samplesOf({ a: gesture(1), b: delayed(gesture(1), 0.2) }, seconds);

/** Runs as a live show does: the clock moves on, and each sample is pushed when `arrival` says. */
function live(samples, arrival, seconds) {
  const [frames, ticks] = [[], []];
  const engine = new Engine(configOf(), {
    frame: (time, values) => frames.push({ time, ...snapshot(engine.layout, values) }),
    tick: (time, values) =>
      ticks.push({ time, behind: time - frames.at(-1)?.time, ...snapshot(engine.layout, values) }),
  });
  const queue = samples.toSorted((a, b) => arrival(a) - arrival(b));
  for (let now = 0; now < seconds; now += 0.003) {
    while (queue.length && arrival(queue[0]) <= now) engine.push(queue.shift());
    engine.advance(now);
  }
  return { frames, ticks };
}

const bInBursts = ({ sensor, time }) => (sensor === 'b' && time > 0 ? Math.ceil(time * 8) / 8 + 0.05 : time);

test('samples that come in late bursts give the same frames as offline', () => {
  const [late, offline] = [live(couple(4), bInBursts, 4).frames, framesOf(couple(4))].map((all) => all.slice(0, 350));
  // The beat and the chord follow the frame clock, so late samples steer them that much later. The next test covers them.
  const rest = (frame) =>
    Object.entries(frame).filter(([path]) => !/^\/ensemble\/(phase|beat)$|^\/show\/chord/.test(path));
  expect(late.map(rest)).toEqual(offline.map(rest));
  expect(late.at(-1)['/sensor/b/qw']).toEqual(expect.any(Number));
});

test('samples that come on time give the same frames as offline, with the beat and its phase', () => {
  const step = (seed) => (time) => gesture(seed)(time % 0.5);
  const samples = samplesOf({ a: step(1), b: step(2) }, 10);
  const [onTime, offline] = [live(samples, ({ time }) => time, 10).frames, framesOf(samples)];
  expect(offline.filter((frame) => frame['/ensemble/beat']).length).toBeGreaterThan(5);
  expect(onTime.slice(0, 990)).toEqual(offline.slice(0, 990));
});

test("a sensor's and a dancer's own features do not wait for a late sensor", () => {
  const offline = framesOf(couple(3));
  const { ticks } = live(couple(3), bInBursts, 2.9);
  const k = ticks.findLastIndex(({ behind }) => behind > 0.15);
  expect(k).toBeGreaterThan(200);
  expect(ticks[k]['/sensor/a/accel']).toBe(offline[k]['/sensor/a/accel']);
  expect(ticks[k]['/dancer/a/activity']).toBe(offline[k]['/dancer/a/activity']);
  expect(ticks[k]['/ensemble/activity']).toBe(offline[Math.round(k - 100 * ticks[k].behind)]['/ensemble/activity']);
});

test('a sensor that dies is waited for once, for a bounded time', () => {
  const { ticks } = live(samplesOf({ a: gesture(1), b: during(gesture(2), 0, 1) }, 3), ({ time }) => time, 2.9);
  expect(Math.max(...ticks.map(({ behind }) => behind))).toBeCloseTo(0.4, 2);
  expect(ticks.slice(145).every(({ behind }) => behind === 0)).toBe(true);
});

test('a sensor that is always too late holds no one up, and still counts', () => {
  const { ticks } = live(couple(4), ({ sensor, time }) => (sensor === 'b' ? time + 0.7 : time), 3.9);
  expect(ticks.slice(200).every(({ behind }) => behind === 0)).toBe(true);
  expect(ticks.at(-1)).toMatchObject({
    '/sensor/b/online': 1,
    '/dancer/b/deviation': expect.any(Number),
    '/pair/a/b/lag': null,
  });
});

test('when every sensor has gone, values fall to rest', () => {
  const { ticks } = live(samplesOf({ 'a.leftArm': gesture(1), 'a.leftLeg': gesture(2) }, 1), ({ time }) => time, 3);
  expect(ticks.at(-1)).toMatchObject({
    '/ensemble/activity': 0,
    '/ensemble/upperLower': 0,
    '/ensemble/limb': null,
    '/ensemble/limbActivity': 0,
  });
});

test('a gap of a year costs no frames', () => {
  const YEAR = 31_536_000;
  const frames = framesOf([...couple(1), ...couple(1).map((sample) => ({ ...sample, time: sample.time + YEAR }))], {}, [
    '/ensemble/activity',
  ]);
  expect(frames.length).toBeLessThan(1500);
  expect(frames.at(-1)).toEqual({
    time: YEAR + 0.99,
    '/ensemble/activity': expect.closeTo(framesOf(couple(1)).at(-1)['/ensemble/activity'], 6),
  });
});

test('one NaN, infinity or absurd value does not poison later frames', () => {
  const samples = couple(4);
  samples[100].values = [Number.NaN, Infinity, 1e300, -Infinity, 1e12, Number.NaN];
  samples[102].time = Number.NaN;
  const frames = framesOf(samples, {}, ['/**/activity']);
  expect(frames.slice(38).every((frame) => frame['/ensemble/activity'] > 0 && frame['/ensemble/activity'] < 0.1)).toBe(
    true,
  );
  expect(frames.at(-1)['/ensemble/activity']).toBeCloseTo(framesOf(couple(4)).at(-1)['/ensemble/activity'], 12);
});

test("a device's extras are features, held until their next value", () => {
  const samples = samplesOf({ a: gesture(1) }, 1);
  samples[50].extras = { battery: 3.9 };
  expect(
    framesOf(samples)
      .map((frame) => frame['/sensor/a/battery'] ?? null)
      .slice(49, 52),
  ).toEqual([null, 3.9, 3.9]);
});
