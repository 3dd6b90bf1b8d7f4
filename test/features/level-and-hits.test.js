import { expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { configOf, framesOf, gesture, samplesOf } from '../support/movement.js';

const SHAPES = {
  ringing: (t) => Math.exp(-t / 0.04) * Math.cos(2 * Math.PI * 15 * t),
  bump: (t) => (t < 0.06 ? Math.sin((Math.PI * t) / 0.06) : 0),
  push: (t) => Number(t < 0.15),
};
const striking = (shape, size) => (time) => [time < 1 ? 0 : size * shape((time + 1e-9) % 1), 0, 1, 0, 0, 0];

function hitsOf(samples) {
  const hits = [];
  let pushed;
  const event = ({ path }, strength, time) => hits.push({ path, strength, time, pushed });
  const engine = new Engine(configOf(), { event });
  for (const sample of samples) {
    pushed = sample.time;
    engine.push(sample);
  }
  return hits.filter(({ path }) => path === '/dancer/a/hit');
}

test.for(Object.keys(SHAPES).flatMap((name) => [50, 100, 400].map((rate) => [name, rate])))(
  'a %s at %d Hz is one hit, sent with the sample that shows it',
  ([name, rate]) => {
    const hits = hitsOf(samplesOf({ a: striking(SHAPES[name], 4) }, 5, rate));
    expect(hits.map(({ time }) => Math.floor(time + 1e-6))).toEqual([1, 2, 3, 4]);
    for (const { time, pushed } of hits) {
      expect(time).toBeCloseTo(pushed, 6);
      expect((time + 1e-6) % 1).toBeLessThan(0.021);
    }
  },
);

test('a harder hit is stronger', () => {
  const [soft, hard] = [2, 8].map((size) => hitsOf(samplesOf({ a: striking(SHAPES.ringing, size) }, 2))[0].strength);
  expect(hard).toBeGreaterThan(soft + 0.3);
  expect(hard).toBeLessThanOrEqual(1);
});

test('a landing that reaches two sensors is one hit of the dancer, and flowing movement is none', () => {
  const landing = striking(SHAPES.ringing, 4);
  expect(hitsOf(samplesOf({ 'a.leftLeg': landing, 'a.rightLeg': (time) => landing(time - 0.02) }, 3))).toHaveLength(2);
  expect(hitsOf(samplesOf({ a: gesture(1, 0.6) }, 10))).toEqual([]);
});

test('level rises within 30 ms and falls smoothly', () => {
  const burst = (time) => [time >= 1 && time < 2 ? 2 * Math.cos(2 * Math.PI * 3 * time) : 0, 0, 1, 0, 0, 0];
  const levels = framesOf(samplesOf({ a: burst }, 5)).map((frame) => frame['/dancer/a/level']);
  expect(levels[99]).toBe(0);
  expect(levels[102]).toBeGreaterThan(0.85 * Math.max(...levels));
  expect(levels.slice(201).every((level, n) => level <= levels[200 + n] && level > levels[200 + n] - 0.04)).toBe(true);
  expect(levels.at(-1)).toBeLessThan(0.01);
});

test('jerk is the slope of acceleration', () => {
  const ramp = (time) => [3 * time, 4 * time, 1, 0, 0, 0];
  expect(framesOf(samplesOf({ a: ramp }, 1, 250)).at(-1)['/sensor/a/jerk']).toBeCloseTo(5, 3);
});

test('roll follows a turn and stays steady while the sensor is shaken', () => {
  const angle = (time) => 40 * Math.sin(2 * time);
  const shaken = (time) => {
    const [roll, shake] = [(angle(time) * Math.PI) / 180, Math.sin(2 * Math.PI * 4 * time)];
    const [sin, cos] = [Math.sin(roll), Math.cos(roll)];
    return [shake, sin + shake * cos, cos - shake * sin, 80 * Math.cos(2 * time), 0, 0];
  };
  for (const frame of framesOf(samplesOf({ a: shaken }, 10)).slice(400)) {
    expect(Math.abs(frame['/sensor/a/roll'] - angle(frame.time))).toBeLessThan(3);
    expect(Math.abs(frame['/sensor/a/pitch'])).toBeLessThan(3);
  }
});
