import { expect, test } from 'vitest';
import { accentsOf } from '../../bench/accuracy/accents.js';
import { bounce, HARDEST_BRAKING, reach, toAndFro } from '../../bench/support/gestures.js';
import { play } from '../../bench/support/play.js';
import { about, flawed, sensed } from '../../bench/support/tumbling.js';
import { seeded } from '../../src/base/random.ts';
import { during, framesOf, gesture, percentile, samplesOf, withoutGyro } from '../support/movement.js';

const STRAP = about([1, -2, 3], 130);
const worn = (accelAt) => flawed(sensed(() => STRAP, accelAt));
const still = worn(() => [0, 0, 0]);
const accents = (motion, seconds, rate) => accentsOf(samplesOf({ a: motion }, seconds, rate));
const timesOf = (found) => found.map(({ time }) => time);

test.for([25, 60, 100, 400])('at %d Hz a bounce has one accent, soon after its lowest point', (rate) => {
  for (const motion of [worn(bounce(0.5)), withoutGyro(worn(bounce(0.5)))]) {
    const found = accents(motion, 6, rate);
    expect(found).toHaveLength(10);
    for (const [i, { time, direction }] of found.entries()) {
      expect(Math.abs(time - (1.25 + i / 2))).toBeLessThan(0.03 + 1 / rate);
      expect(direction).toBeLessThan(0.1);
    }
  }
});

test.for([
  ['downward', [0, 0, -1], 0],
  ['sideways', [0.6, 0.8, 0], 0.5],
  ['upward', [0, 0, 1], 1],
])('a reach that goes %s has an accent of that direction when it stops', ([, along, direction]) => {
  const last = accents(worn(reach({ from: 4, along })), 6).at(-1);
  expect(last.time).toBeGreaterThan(4 + 0.3 * HARDEST_BRAKING);
  expect(last.time).toBeLessThanOrEqual(4.31);
  expect(Math.abs(last.direction - direction)).toBeLessThan(0.1);
});

test('setting off sideways is no accent, and a sensor that removes gravity has accents too', () => {
  const reaches = (time) => toAndFro({})(time - 4);
  for (const motion of [worn(reaches), (time) => [...reaches(time), 0, 0, 0]]) {
    const shares = timesOf(accents(motion, 13)).map((time) => ((time - 5) % 0.8) / 0.3);
    expect(shares).toHaveLength(10);
    for (const share of shares) expect(Math.abs(share - 0.95)).toBeLessThan(0.2);
  }
});

test('every bounce of a fast, even series is an accent', () => {
  expect(timesOf(accents(worn(bounce(0.6, 4)), 8)).filter((time) => time > 3)).toHaveLength(20);
});

test('a knock is sharper than a swell', () => {
  const knock = (time) => [0, 0, time > 2 && time < 2.03 ? 3 : 0];
  expect(accents(worn(knock), 3)[0].sharpness).toBeGreaterThan(0.8);
  expect(accents(worn(bounce(0.5, 1)), 5).at(-1).sharpness).toBeLessThan(0.2);
});

test('a gentle push against the floor is an accent, though no descent came before it', () => {
  const pushes = (time) => [0, 0, time > 2 && time % 2 < 0.12 ? 0.4 * Math.sin((Math.PI * (time % 2)) / 0.12) : 0];
  expect(timesOf(accents(worn(pushes), 9)).map((time) => Math.floor(5 * time) / 5)).toEqual([2, 4, 6, 8]);
});

test('stillness, noise, sway and a steady turn have no accents', () => {
  const random = seeded(1);
  const noisy = (time) => still(time).map((value, axis) => value + (axis < 3 ? 0.07 : 4) * (random() - 0.5));
  const sway = sensed((time) => about([1, 0, 0], 3 * Math.sin(2 * time)), bounce(0.01, 0.4));
  const turn = flawed(sensed((time) => about([1, 0, 0], 90 * time)));
  for (const motion of [still, noisy, withoutGyro(noisy), sway, turn]) expect(accents(motion, 30, 60)).toEqual([]);
});

test('strength is judged against the dancer, so gentle and vigorous dancing have the same accents', () => {
  const [gentle, vigorous] = [0.25, 0.9].map((size) =>
    accents(worn(bounce((time) => size * (Math.floor(time - 1) % 2 ? 1 : 0.55))), 30).slice(-8),
  );
  for (const found of [gentle, vigorous]) {
    const strengths = found.map(({ strength }) => strength);
    expect(percentile(strengths, 0)).toBeLessThan(0.3);
    expect(percentile(strengths, 1)).toBeGreaterThan(0.7);
  }
  for (const [i, { strength }] of gentle.entries()) expect(Math.abs(strength - vigorous[i].strength)).toBeLessThan(0.1);
});

test('gentle dancing has accents again within 5 s of vigorous dancing', () => {
  const times = timesOf(accents(worn(bounce((time) => (time < 11 ? 0.9 : 0.15))), 20));
  expect(times.filter((time) => time > 16)).toHaveLength(8);
});

test('a landing that reaches several sensors is one accent, even if one of them has gone silent', () => {
  const landing = worn(bounce(0.5));
  const motions = {
    'a.hips': landing,
    'a.leftArm': (time) => landing(time - 0.03),
    'a.leftLeg': during(landing, 0, 3),
  };
  expect(accentsOf(samplesOf(motions, 6))).toHaveLength(10);
});

test('the height of an accent is that of the limb that made it', () => {
  const stop = (from) => worn(reach({ from, along: [1, 0, 0] }));
  const samples = samplesOf({ 'a.rightFoot': stop(4), 'a.hips': stop(6), 'a.leftWrist': stop(8) }, 9);
  expect(play(samples, ['/dancer/a/accentHeight'])[0].events.map(({ value }) => value)).toEqual([0, 0.5, 1]);
});

test("an accent's kind is in the accent's own frame, and in no other", () => {
  const paths = ['', 'Direction', 'Sharpness', 'Height'].map((kind) => `/dancer/a/accent${kind}`);
  const counts = framesOf(samplesOf({ a: gesture(1) }, 4, 60), {}, paths).map(
    (frame) => paths.filter((path) => frame[path] !== null).length,
  );
  expect(new Set(counts)).toEqual(new Set([0, 4]));
});

test('no accent comes while the orientation settles after a violent stop', () => {
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const times = timesOf(accents((time) => (time < 4 ? gesture(seed, 3) : still)(time), 12, 60));
    expect(times.at(-1)).toBeLessThan(4.6);
  }
});

test('a gap makes no accent though the sensor has turned meanwhile, and accents go on after missing values', () => {
  const turned = flawed(sensed(() => about([1, 0, 0], 90)));
  expect(accents((time) => (time < 2 ? still(time) : time < 3 ? undefined : turned(time)), 6)).toEqual([]);
  const bouncing = worn(bounce(0.5));
  const damaged = (time) => (time > 2 && time < 3 ? Array(6).fill(Number.NaN) : bouncing(time));
  expect(timesOf(accents(damaged, 7)).filter((time) => time > 5)).toHaveLength(4);
});
