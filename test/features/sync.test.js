import { expect, test } from 'vitest';
import { seeded } from '../../src/base/random.ts';
import { Correlator } from '../../src/features/modules/lag/correlator.ts';
import { SlidingSpectra } from '../../src/features/modules/lag/sliding-spectra.ts';
import { delayed, framesOf, gesture, samplesOf } from '../support/movement.js';

const [SYNC, LAG] = ['/ensemble/sync', '/pair/a/b/lag'];
const run = (motions, seconds) => framesOf(samplesOf(motions, seconds), {}, [SYNC, LAG]);
const meanSync = (frames) => frames.reduce((sum, frame) => sum + frame[SYNC], 0) / frames.length;

/** Follows the first gesture by a share, and another for the rest. */
const partly = (share) => (time) =>
  gesture(1)(time).map((value, axis) => share * value + (1 - share) * gesture(2)(time)[axis]);

/** Stops dead between two times, in the posture that it had, and then goes on. */
const pausing = (motion, from, to) => (time) => {
  if (time < from) return motion(time);
  if (time >= to) return motion(time - (to - from));
  const accel = motion(from).slice(0, 3);
  return [...accel.map((value) => value / Math.hypot(...accel)), 0, 0, 0];
};

test('sync rises by degrees as one dancer follows the other more closely', () => {
  const syncs = [0, 0.4, 1].map((share) => meanSync(run({ a: gesture(1), b: partly(share) }, 12).slice(400)));
  expect(syncs[0]).toBeLessThan(0.1);
  expect(syncs[1]).toBeGreaterThan(syncs[0] + 0.1);
  expect(syncs[1]).toBeLessThan(syncs[2] - 0.1);
  expect(syncs[2]).toBeGreaterThan(0.95);
});

test('dancers with no limb in common are compared on what they wear', () => {
  const [canon, unison, strangers] = [delayed(gesture(1), 0.3), gesture(1), gesture(2)].map((other) =>
    run({ 'a.rightArm': gesture(1), 'b.body': other }, 8).at(-1),
  );
  expect(canon[LAG]).toBeCloseTo(300, -1.3);
  expect(unison[SYNC]).toBeGreaterThan(0.9);
  expect(strangers[SYNC]).toBeLessThan(0.3);
  expect(strangers[LAG]).toBeNull();
});

test('sync falls within 3 s when unison turns into different steps', () => {
  const frames = run({ a: gesture(1), b: (time) => gesture(time < 6 ? 1 : 2)(time) }, 10);
  expect(frames[590][SYNC]).toBeGreaterThan(0.9);
  expect(frames[900][SYNC]).toBeLessThan(0.4);
});

test('a pose that both hold briefly keeps their lag, and a long rest ends both lag and sync', () => {
  const dance = pausing(pausing(gesture(1), 5, 6.5), 9, 20);
  const frames = run({ a: dance, b: dance }, 17.5);
  expect(frames.slice(400, 900).filter((frame) => frame[LAG] === null)).toEqual([]);
  expect(frames[750][SYNC]).toBeGreaterThan(0.85);
  expect(frames[1250][LAG]).toBeNull();
  expect(frames[1250][SYNC]).toBeLessThan(0.4);
  expect(frames.at(-1)[SYNC]).toBe(0);
});

test('a dancer with one phone can join dancers who wear many sensors', () => {
  const limbs = ['leftArm', 'rightArm', 'leftLeg', 'rightLeg'];
  const wearing = (name) => Object.fromEntries(limbs.map((limb, i) => [`${name}.${limb}`, gesture(i + 1)]));
  const samples = samplesOf({ ...wearing('a'), ...wearing('b'), 'c.rightArm': delayed(gesture(2), 0.2) }, 8);
  const joiningLate = samples.filter(({ sensor, time }) => sensor !== 'c.rightArm' || time >= 3);
  const frame = framesOf(joiningLate, {}, ['/pair/*/*/lag']).at(-1);
  expect(frame['/pair/a/b/lag']).toBeCloseTo(0, -1);
  expect(frame['/pair/a/c/lag']).toBeCloseTo(200, -1);
});

test('spectra that slide give the same correlations as the sums written out', () => {
  const [maxLag, step, length] = [25, 3, 300];
  const random = seeded(1);
  const signals = [0, 1].map(() => Float64Array.from({ length }, () => random() - 0.5));
  const correlator = new Correlator(maxLag + step);
  const [a, b] = signals.map((signal) => {
    const sliding = new SlidingSpectra(correlator, 1, step);
    for (let first = 0; first < length; first += step)
      sliding.slide(first + step - 1, signal.subarray(first, first + step));
    return sliding.spectra;
  });
  const curves = [0, 1].map(() => new Float64Array(maxLag + 1));
  correlator.add(a, b);
  correlator.take(...curves);
  for (const [i, curve] of curves.entries())
    for (const [lag, value] of curve.entries()) {
      let sum = 0;
      for (let n = length - step; n < length; n++) sum += signals[i][n - lag] * signals[1 - i][n];
      expect(value).toBeCloseTo(sum, 10);
    }
});
