import { expect, test } from 'vitest';
import { scoreGroups, scoreRoles } from '../../bench/accuracy/together.js';
import { simulatedTake } from '../../bench/support/dances.js';
import { Engine } from '../../src/engine/engine.ts';
import { composePiece } from '../../src/ingest/simulation/piece.ts';
import { LoadPolicy } from '../../src/show/load-policy.ts';
import { configOf, delayed, framesOf, gesture, samplesOf, snapshot } from '../support/movement.js';

const lastOf = (motions, keys, globs = ['/ensemble/*', '/dancer/*/*', '/pair/**']) =>
  framesOf(samplesOf(motions, 8), keys, globs).at(-1);

test('a canon of three beside a couple has one leader and two groups, without flicker', () => {
  const { leader, groups, changes } = scoreGroups(simulatedTake({ seed: 21, from: 50, seconds: 22 }), 820, 2150);
  expect(Math.min(leader, groups)).toBeGreaterThan(0.9);
  expect(changes).toBeLessThanOrEqual(2);
});

test.for([2, 3, 6])('solo and still follow the score with %d dancers', (dancers) => {
  const { solo, still } = scoreRoles(simulatedTake({ dancers, seed: 9 }), composePiece(dancers));
  expect(Math.min(solo, still)).toBeGreaterThan(0.98);
});

test('sync is high in unison, lower in canon and nothing between strangers', () => {
  const [unison, canon, strangers] = [gesture(1), delayed(gesture(1), 0.3), gesture(2)].map((b) =>
    lastOf({ a: gesture(1), b }),
  );
  expect(unison['/ensemble/sync']).toBeGreaterThan(0.95);
  expect(canon['/ensemble/sync']).toBeCloseTo(0.2, 1);
  expect(strangers['/ensemble/sync']).toBeLessThan(0.05);
  expect([unison, canon, strangers].map((frame) => [frame['/ensemble/leader'], frame['/ensemble/groups']])).toEqual([
    [null, 1],
    ['a', 1],
    [null, 0],
  ]);
});

test('the reference is the dancer nearest the mean, and the axis the busiest', () => {
  const sideways = (size) => (time) => gesture(1, size)(time).map((value, axis) => (axis === 4 ? 4 * value : value));
  const frame = lastOf({ a: sideways(0.4), b: sideways(1), c: sideways(1.7) });
  expect(frame).toMatchObject({ '/ensemble/reference': 'b', '/ensemble/axis': 'gy' });
  expect(frame['/dancer/a/distance']).toBeGreaterThan(5 * frame['/dancer/b/distance']);
});

test('a large cast has only pairs with a reference, and still finds its groups', () => {
  const motions = Object.fromEntries(Array.from({ length: 10 }, (_, i) => [`d${i}`, gesture(i < 5 ? 1 : 2)]));
  const frame = lastOf(motions, { features: { lag: { allPairsUpTo: 4 } } });
  expect(Object.keys(frame).filter((path) => /^\/pair.*lag$/.test(path))).toHaveLength(9);
  expect(frame['/ensemble/groups']).toBe(2);
  expect(frame['/dancer/d9/group']).toBe(frame['/dancer/d6/group']);
});

test('sensor noise in a still room triggers nothing', () => {
  const frames = framesOf(
    Object.entries(simulatedTake({ seconds: 4 }))
      .flatMap(([name, limbs]) => limbs.leftArm.map((values, n) => ({ sensor: name, time: n / 100, values })))
      .sort((a, b) => a.time - b.time),
  );
  const raised = frames.flatMap((frame) =>
    Object.keys(frame).filter(
      (path) => /\/(hit|solo|lag|leader|group|tempo|beat|level|sync)$/.test(path) && frame[path],
    ),
  );
  expect([...new Set(raised)]).toEqual([]);
  expect(frames.at(-1)['/ensemble/still']).toBe(1);
});

test('a crowd that is too much loses its lag and tempo, but for its front row and those on stage', () => {
  const warnings = [];
  const economy = new LoadPolicy((sensor) => sensor === 'p129', { warn: (message) => warnings.push(message) });
  const engine = new Engine(configOf({ features: { rate: 25 } }), {}, undefined, { limits: economy });
  const motion = gesture(1);
  const play = (from, to) => {
    for (let n = 25 * from; n < 25 * to; n++)
      for (let i = 0, values = motion(n / 25); i < 130; i++) engine.push({ sensor: `p${i}`, time: n / 25, values });
    const values = snapshot(engine.layout, engine.latest, ['/pair/p0/*/lag']);
    return ['p1', 'p100', 'p129'].map((name) => values[`/pair/p0/${name}/lag`] !== null);
  };
  const cast = Array.from({ length: 130 }, (_, i) => ({ id: `p${i}` }));
  economy.review(cast, 0.2);
  // With no one on stage to protect, the thread may work harder.
  economy.review(cast.slice(0, 129), 0.4);
  expect(play(0, 3)).toEqual([true, true, true]);
  economy.review(cast, 0.4);
  expect(play(3, 4)).toEqual([true, false, true]);
  expect(warnings).toEqual([expect.stringContaining('129 phones')]);
});
