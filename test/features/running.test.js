import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atan2Degrees } from '../../src/features/math/atan2.ts';
import { RunningMedian } from '../../src/features/math/running-median.ts';
import { RunningVariance } from '../../src/features/math/running-variance.ts';

const series = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 1, maxLength: 120, size: 'max' });

function agrees(Running, direct) {
  const property = fc.property(series, fc.integer({ min: 1, max: 21 }), (values, size) => {
    const running = new Running(size);
    for (const value of [9, -4, 7]) running.push(value);
    running.reset();
    const expected = values.map((_, i) =>
      i + 1 < size ? Number.NaN : expect.closeTo(direct(values.slice(i + 1 - size, i + 1)), 9),
    );
    expect(values.map((value) => running.push(value))).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
}

test('the running variance is the population variance of its window', () => {
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  agrees(RunningVariance, (window) => mean(window.map((value) => (value - mean(window)) ** 2)));
});

test('the running median is the median of its window, with ties', () => {
  agrees(RunningMedian, (window) => {
    const sorted = window.toSorted((a, b) => a - b);
    return (sorted[Math.floor((window.length - 1) / 2)] + sorted[Math.floor(window.length / 2)]) / 2;
  });
});

test('a huge value leaves no trace in the variance', () => {
  const variance = new RunningVariance(20);
  const results = Array.from({ length: 100 }, (_, i) => variance.push(i === 25 ? 1e9 : 0.1));
  expect(results.at(-1)).toBe(0);
});

test('the fast arctangent agrees with the exact one all the way round', () => {
  for (let degrees = -179.5; degrees <= 180; degrees += 0.5) {
    const radians = (degrees * Math.PI) / 180;
    expect(Math.abs(atan2Degrees(3 * Math.sin(radians), 3 * Math.cos(radians)) - degrees)).toBeLessThan(1e-6);
  }
  expect([atan2Degrees(0, 0), atan2Degrees(Number.NaN, 1)]).toEqual([0, Number.NaN]);
});
