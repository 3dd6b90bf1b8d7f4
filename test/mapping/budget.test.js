import { expect, test } from 'vitest';
import { seeded } from '../../src/base/random.ts';
import { rig } from '../support/rig.js';

const DANCERS = ['ana', 'ben', 'cy'];
const SENSORS = DANCERS.map((name) => `${name}.body`);
const from = '/dancer/*/accent';
const to = { output: 'synth', note: { from: '{index}' } };

/** Each dancer has an accent of random strength every 0.3 s for 30 s. Returns those that sounded. */
function dance(mappings, features = {}) {
  const { play, hit } = rig(mappings, {}, SENSORS);
  const random = seeded(1);
  play(features);
  return Array.from({ length: 300 }, (_, step) => {
    const [dancer, strength] = [DANCERS[step % 3], random()];
    const notes = hit(`/dancer/${dancer}/accent`, strength).filter(([status]) => status >> 4 === 9);
    play({}, 10);
    return notes.map(([status]) => ({ time: step / 10, dancer, strength, channel: (status & 15) + 1 }));
  }).flat();
}

const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;

test('a budget keeps about its rate, and the strongest events', () => {
  const notes = dance([{ from, budget: { perSecond: 2 }, to }]);
  expect(notes.length / 30).toBeCloseTo(2, 0);
  expect(meanOf(notes.map(({ strength }) => strength))).toBeGreaterThan(0.8);
});

test('density scales a budget, down to silence', () => {
  const counts = [0, 0.25, 0.5, 1].map((density) => dance([{ from, budget: { perSecond: 2, density }, to }]).length);
  expect(counts[0]).toBe(0);
  expect(counts.slice(1).every((count, i) => count > 1.8 * counts[i])).toBe(true);
});

test('whoever has priority is heard', () => {
  const budget = { perSecond: 2, priority: { from: '/dancer/{dancer}/energy' } };
  const energies = { '/dancer/ana/energy': 0.3, '/dancer/ben/energy': 1, '/dancer/cy/energy': 0.3 };
  expect(meanOf(dance([{ from, budget, to }], energies).map(({ dancer }) => Number(dancer === 'ben')))).toBeGreaterThan(
    0.7,
  );
});

test('lines take turns in whole phrases, across mappings', () => {
  const turns = { group: 'lead', players: 1, notes: 4, restMs: 5000 };
  const notes = dance([1, 2].map((channel) => ({ from, turns, to: { ...to, channel } })));
  const lines = notes.map(({ dancer, channel }) => `${dancer} ${channel}`);
  expect(lines.every((line, i) => line === lines[i - (i % 4)])).toBe(true);
  expect(new Set(notes.map(({ dancer }) => dancer)).size).toBe(3);
  expect(new Set(notes.map(({ channel }) => channel)).size).toBe(2);
});

test('"dancers" limits a wildcard, in any letter case', () =>
  expect(new Set(dance([{ from, dancers: ['Ana', 'cy'], to }]).map(({ dancer }) => dancer))).toEqual(
    new Set(['ana', 'cy']),
  ));

test.for([
  ['a sure beat that is near', 0.9, 0.94, 3],
  ['no beat that is far', 0.9, 0.7, 0],
  ['no beat that is unsure', 0.3, 0.94, 0],
])('with maxWaitMs, a note waits for %s', ([, pulse, phase, frames]) => {
  const { play, hit } = rig([{ from, to: { output: 'synth', note: 60, quantize: 1, maxWaitMs: 50 } }]);
  const at = (frame) => ({
    '/ensemble/tempo': 120,
    '/ensemble/pulse': pulse,
    '/ensemble/phase': (phase + frame / 50) % 1,
  });
  play(at(0));
  const sent = [hit('/dancer/ana/accent'), ...[1, 2, 3, 4].map((frame) => play(at(frame)))];
  expect(sent.findIndex((messages) => messages.length > 0)).toBe(frames);
});
