import { expect, test } from 'vitest';
import { delayed, framesOf, gesture, percentile, samplesOf } from '../support/movement.js';

const sine = (hertz) => (time) => [Math.sin(2 * Math.PI * hertz * time), 0, 1, 0, 0, 0];
const axOf = (motion, rate) => framesOf(samplesOf({ a: motion }, 3, rate), {}, ['/sensor/a/ax']).slice(50, -10);

test.for([
  [1000, 97],
  [1000, 305],
  [400, 110],
  [250, 95],
  [200, 90],
])('at %i Hz, a vibration of %i Hz does not alias into movement', ([rate, hertz]) => {
  expect(Math.max(...axOf(sine(hertz), rate).map((frame) => Math.abs(frame['/sensor/a/ax'])))).toBeLessThan(0.03);
});

test.for([125, 200, 333, 1000])('at %i Hz, movement keeps its amplitude and timing', (rate) => {
  const errors = axOf(sine(5), rate).map((frame) => Math.abs(frame['/sensor/a/ax'] - sine(5)(frame.time)[0]));
  expect(Math.max(...errors)).toBeLessThan(0.02);
});

test('a fast sensor has a frame for all of its time', () => {
  expect(
    framesOf(samplesOf({ a: sine(1) }, 1, 1000), {}, ['/sensor/a/ax']).filter(
      (frame) => frame['/sensor/a/ax'] !== null,
    ),
  ).toHaveLength(100);
});

test('sensors at 25 Hz and 1 kHz have their true lag', () => {
  const samples = [...samplesOf({ a: gesture(1) }, 10, 1000), ...samplesOf({ b: delayed(gesture(1), 0.2) }, 10, 25)];
  const frames = framesOf(
    samples.sort((a, b) => a.time - b.time),
    {},
    ['/pair/a/b/lag'],
  ).slice(300, -20);
  expect(
    Math.abs(
      percentile(
        frames.map((frame) => frame['/pair/a/b/lag']),
        0.5,
      ) - 200,
    ),
  ).toBeLessThan(6);
});
