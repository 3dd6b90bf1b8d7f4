import { describe, expect, test } from 'vitest';
import { bounce, toAndFro } from '../../bench/support/gestures.js';
import { play } from '../../bench/support/play.js';
import { about, flawed, sensed } from '../../bench/support/tumbling.js';
import { during, gesture, percentile, samplesOf, withoutGyro } from '../support/movement.js';

const worn = (accelAt) =>
  flawed(
    sensed(() => about([1, -2, 3], 130), accelAt),
    { bias: [2, -2, 2] },
  );
const still = worn(() => [0, 0, 0]);
const valuesOf = (path, motions, seconds, rate = 50) => play(samplesOf(motions, seconds, rate), [path])[0].frames;

/** Dancing whose size swells and ebbs by a factor of 3 every 8 s. */
const swelling = (size) => {
  const motion = gesture(1);
  return (time) => {
    const scale = size * 3 ** (0.5 * Math.sin((2 * Math.PI * time) / 8));
    return motion(time).map((value, axis) => (axis === 2 ? 1 + scale * (value - 1) : scale * value));
  };
};

describe('energy', () => {
  const energyOf = (motion, seconds) => valuesOf('/dancer/a/energy', { a: motion }, seconds);

  test('is 0 in stillness, rises within half a second, and is 0 again within a second of a stop', () => {
    const dance = gesture(1, 2);
    const energy = energyOf((time) => (time >= 3 && time < 10 ? dance : still)(time), 13);
    expect(new Set([...energy.slice(0, 298), ...energy.slice(1100)])).toEqual(new Set([0]));
    expect(energy[350]).toBeGreaterThan(0.4);
    expect(energy[1050]).toBeLessThan(0.05);
  });

  test('fills its range alike for small and large dancing, with or without a gyroscope', () => {
    const large = energyOf(swelling(2), 32).slice(1600);
    expect(percentile(large, 0.1)).toBeLessThan(0.2);
    expect(percentile(large, 0.9)).toBeGreaterThan(0.8);
    for (const motion of [swelling(0.3), withoutGyro(swelling(1))]) {
      const differences = energyOf(motion, 32)
        .slice(1600)
        .map((value, n) => Math.abs(value - large[n]));
      expect(percentile(differences, 0.9)).toBeLessThan(0.15);
    }
  });

  test('stays near the middle for an even movement, and low for fidgeting however long it lasts', () => {
    const even = energyOf(worn(bounce(0.5)), 30).slice(2000);
    expect(percentile(even, 0)).toBeGreaterThan(0.35);
    expect(percentile(even, 1)).toBeLessThan(0.7);
    expect(percentile(energyOf(gesture(1, 0.05), 60).slice(3000), 0.9)).toBeLessThan(0.25);
  });

  test('keeps its scale through a rest, and takes a new one in a minute or so of dancing', () => {
    const [large, small] = [gesture(1, 2), gesture(1, 0.7)];
    const energy = energyOf((time) => (time < 30 ? large : time < 90 ? still : small)(time), 170);
    expect(percentile(energy.slice(9100, 9400), 0.5)).toBeLessThan(0.1);
    expect(percentile(energy.slice(16_000), 0.5)).toBeGreaterThan(0.35);
  });

  test('of the ensemble fills its range too, and takes no account of a dancer who has gone offline', () => {
    const samples = samplesOf({ a: swelling(2), b: swelling(0.4), c: during(gesture(2), 0, 2) }, 32, 50);
    const [gone, ensemble] = play(samples, ['/dancer/c/energy', '/ensemble/energy']).map(({ frames }) =>
      frames.slice(1600),
    );
    expect(new Set(gone)).toEqual(new Set([0]));
    expect(percentile(ensemble, 0.1)).toBeLessThan(0.2);
    expect(percentile(ensemble, 0.9)).toBeGreaterThan(0.8);
    expect(new Set(valuesOf('/ensemble/energy', { a: still, b: still }, 2))).toEqual(new Set([0]));
  });
});

describe('sharpness', () => {
  const sharpnessOf = (motions, rate) => percentile(valuesOf('/dancer/a/sharpness', motions, 9, rate).slice(500), 0.5);
  const reaches = (seconds, metres = 0.4) => worn(toAndFro({ seconds, metres }));

  test('rises as the same moves are made more abruptly, whatever their size and the sample rate', () => {
    const [smooth, between, sharp] = [0.8, 0.4, 0.2].map((seconds) => sharpnessOf({ a: reaches(seconds) }));
    expect(smooth).toBeLessThan(0.2);
    expect(between).toBeGreaterThan(smooth + 0.2);
    expect(sharp).toBeGreaterThan(between + 0.2);
    expect(Math.abs(sharpnessOf({ a: reaches(0.4, 0.15) }) - between)).toBeLessThan(0.1);
    expect(Math.abs(sharpnessOf({ a: reaches(0.4) }, 400) - between)).toBeLessThan(0.05);
  });

  test('is absent in stillness, and a limb or a dancer at rest does not count', () => {
    expect(valuesOf('/ensemble/sharpness', { a: still }, 2).every(Number.isNaN)).toBe(true);
    const alone = valuesOf('/dancer/a/sharpness', { a: reaches(0.4) }, 3).at(-1);
    const cast = { 'a.leftArm': reaches(0.4), 'a.rightArm': still, b: still };
    expect(valuesOf('/ensemble/sharpness', cast, 3).at(-1)).toBeCloseTo(alone, 6);
  });
});
