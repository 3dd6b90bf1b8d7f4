import { expect, test } from 'vitest';
import { SILENT } from '../../src/base/problem.ts';
import { Engine } from '../../src/engine/engine.ts';
import { LoadPolicy } from '../../src/show/load-policy.ts';
import { configOf } from '../support/movement.js';

const live = () => ({ limits: new LoadPolicy((sensor) => sensor === 'star', SILENT) });
const still = (sensor, time, ax = 0) => ({ sensor, time, values: [ax, 0, 1, 0, 0, 0] });
const moved = (sensor, time, input) => ({ sensor, time, values: Array(6).fill(Number.NaN), extras: { input } });

/** Plays 400 phones, and with each of their frames the samples that `more` gives. */
function amongCrowd(stages, frames, more) {
  const seen = { casts: 0, events: [], keys: [] };
  const listener = {
    layout: () => seen.casts++,
    event: ({ path }) => seen.events.push(path),
    frame: (_, values) => seen.keys.push(values[engine.layout.find('/input/keys/note/60')?.slot]),
  };
  const engine = new Engine(configOf(), listener, undefined, stages);
  for (let frame = 0; frame < frames; frame++) {
    for (let i = 0; i < 400; i++) engine.push(still(`p${i}`, frame / 100));
    for (const sample of more(frame, frame / 100)) engine.push(sample);
  }
  return { ...seen, cast: engine.layout.sensors.length };
}

test("an audience's newcomers are taken in together", () => {
  const { casts, cast } = amongCrowd(live(), 90, (frame, time) => (frame < 50 ? [still(`late${frame}`, time)] : []));
  expect([casts, cast]).toEqual([2, 450]);
});

test('the first press of a key does not wait for them', () => {
  const press = (frame, time) => ([5, 10].includes(frame) ? [moved('/input/keys/note/60', time, +(frame === 5))] : []);
  expect(amongCrowd(live(), 20, press).keys.filter((value) => value === 1)).toHaveLength(5);
});

test.each([
  ['on stage', live()],
  ['in an analysis', undefined],
])('nor does the hit of a dancer who has just joined %s', (_, stages) => {
  const dance = (frame, time) => (frame < 5 ? [] : [still('star', time, frame === 50 ? 6 : 0)]);
  expect(amongCrowd(stages, 55, dance).events).toContain('/dancer/star/hit');
});
