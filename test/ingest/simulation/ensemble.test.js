import { describe, expect, test } from 'vitest';
import { simulatedSamples, simulateEnsemble } from '../../../src/ingest/simulation/ensemble.ts';
import { senseLimb } from '../../../src/ingest/simulation/limb-sensor.ts';
import { framesOf, percentile, shareOf } from '../../support/movement.js';

test('a limb that turns steadily measures gravity and centripetal acceleration', () => {
  const poseAt = (time) => ({ swing: 2 * time, lift: 0, twist: 0, jolt: 0, bounce: 0 });
  const expected = [0, 0, 1 + (0.5 * 2 ** 2) / 9.81, (2 * 180) / Math.PI, 0, 0];
  expect(senseLimb(poseAt, 0.5, 0)).toEqual(expected.map((value) => expect.closeTo(value, 2)));
});

test('the same seed gives the same dance, and another seed another', () => {
  const moment = (seed) => simulateEnsemble({ seed }).sensors.map(({ motion }) => motion(35));
  expect(moment(4)).toEqual(moment(4));
  expect(moment(4)).not.toEqual(moment(5));
});

test.for([1, 2, 5, 64])('the piece for %i dancers loops after 72 s', (dancers) => {
  const { piece, sensors } = simulateEnsemble({ dancers });
  expect([piece.duration, sensors.length]).toEqual([72, 4 * dancers]);
  expect(Math.abs(sensors[0].motion(35)[3] - sensors[0].motion(35 + 72)[3])).toBeLessThan(40);
});

describe("the features match the piece's score", () => {
  const simulation = simulateEnsemble();
  const { piece, dancers } = simulation;
  const globs = ['/pair/**', '/dancer/*/deviation', '/ensemble/activity', '/sensor/sim1.leftLeg/accel'];
  const frames = framesOf(
    [...simulatedSamples(simulation, piece.duration)].flat(),
    { features: { lag: { method: 'window' } } },
    globs,
  );
  const within = ({ start, end }, path) =>
    frames.filter(({ time }) => time > start + 2 && time < end - 0.5).map((frame) => frame[path]);
  const sections = (name) => piece.sections.filter((section) => section.name === name);

  test('stillness is gravity and noise', () => {
    const [stillness] = sections('stillness');
    expect(percentile(within(stillness, '/sensor/sim1.leftLeg/accel'), 0.5)).toBeCloseTo(1, 1);
    expect(Math.max(...within(stillness, '/ensemble/activity'))).toBeLessThan(1e-5);
  });

  test('the dancers take turns at the solo', () => {
    const deviations = sections('solo').map((solo, i) =>
      percentile(within(solo, `/dancer/${dancers[i]}/deviation`), 0.1),
    );
    expect(deviations.map((deviation) => deviation > 3.5)).toEqual([true, true, true, true, true]);
  });

  test.for([
    ['unison', 'sim5', 0],
    ['canon', 'sim2', 150],
    ['canon', 'sim3', 300],
    ['groups', 'sim2', 200],
  ])('in the %s, %s is %i ms behind sim1', ([name, dancer, lag]) => {
    const lags = within(sections(name)[0], `/pair/sim1/${dancer}/lag`);
    expect(shareOf(lags, (found) => found !== null && Math.abs(found - lag) <= 30)).toBeGreaterThan(0.85);
  });
});
