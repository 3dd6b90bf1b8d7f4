import { expect, test } from 'vitest';
import { Resampler } from '../../src/ingest/resampler.ts';

/** Takes [time, ax] and gives [frame, ax, continues]. */
function resample(samples) {
  const frames = [];
  const resampler = new Resampler(100, 0.34, {
    frame: (frame, values, continues) => frames.push([frame, Number(values[0].toFixed(9)), continues]),
  });
  for (const [time, ax, cut] of samples) resampler.push(time, [ax, 0, 1, 0, 0, 0], cut);
  return frames;
}

test('samples on the grid pass unchanged, despite rounding in their times', () => {
  expect(
    resample([
      [0.28, 1],
      [0.29 - 1e-9, 5],
      [0.3 + 1e-9, 2],
    ]),
  ).toEqual([
    [28, 1, false],
    [29, 5, true],
    [30, 2, true],
  ]);
});

test('frames between samples are interpolated linearly', () => {
  expect(
    resample([
      [0.005, 0],
      [0.025, 2],
      [0.045, 0],
    ]),
  ).toEqual([
    [1, 0.5, false],
    [2, 1.5, true],
    [3, 1.5, true],
    [4, 0.5, true],
  ]);
});

test('a short gap is bridged, and a long one or a cut is left as a break', () => {
  expect(
    resample([
      [0, 0],
      [0.01, 0],
      [0.31, 3],
    ]),
  ).toHaveLength(32);
  expect(
    resample([
      [0, 0],
      [0.01, 0],
      [0.5, 3],
    ]),
  ).toEqual([
    [0, 0, false],
    [1, 0, true],
    [50, 3, false],
  ]);
  expect(
    resample([
      [0, 0],
      [0.02, 3, true],
    ]),
  ).toEqual([
    [0, 0, false],
    [2, 3, false],
  ]);
});

test('a sample that is not newer is ignored', () => {
  expect(
    resample([
      [0, 1],
      [0.01, 2],
      [0.01, 9],
      [0.005, 9],
      [Number.NaN, 9],
      [0.02, 3],
    ]).map(([, ax]) => ax),
  ).toEqual([1, 2, 3]);
});

test.for([Number.NaN, Infinity, -1e9])('a value of %f is replaced by the last valid one, but only briefly', (bad) => {
  const values = resample(Array.from({ length: 50 }, (_, n) => [n / 100, n === 0 ? 2 : bad])).map(([, ax]) => ax);
  expect([values[1], values[30], values[49]]).toEqual([2, 2, Number.NaN]);
});
