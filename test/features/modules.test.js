import { describe, expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { CATALOGUE, catalogue } from '../../src/features/catalogue.ts';
import { MODULES } from '../../src/features/index.ts';
import { configOf, delayed, gesture, samplesOf, snapshot } from '../support/movement.js';

// The gesture's rotation is unrelated to its acceleration, so it is kept small enough for gravity to stay known.
const [bounce, phrase] = [gesture(2), gesture(1, 0.6)];
const step = (time) =>
  bounce(time % 0.5).map((value, axis) => (value + phrase(time)[axis] - Number(axis === 2)) / (axis > 2 ? 10 : 1));
const SAMPLES = samplesOf({ a: step, b: delayed((time) => step(time + 10), 0.1) }, 12);

/** Runs the samples, with an edit of the config after 10 s. Returns each selected feature's sum over all frames. */
function run({ select, edit } = {}) {
  const sums = {};
  let features = [];
  const listener = {
    layout: (layout) => (features = layout.select(select ?? ['/**'])),
    frame(_, values) {
      for (const { path, slot } of features) sums[path] = (sums[path] ?? 0) + (values[slot] + 1 || 0);
    },
  };
  const engine = new Engine(configOf(), listener, undefined, { select });
  for (const sample of SAMPLES) {
    if (edit && sample.time === 10 && sample.sensor === 'a') engine.reconfigure(configOf({ features: edit }));
    engine.push(sample);
  }
  return { sums, engine };
}

const whole = run();
const globsOf = (name) =>
  CATALOGUE.filter((template) => catalogue.moduleOf(template) === name).map(({ path }) =>
    path.replaceAll(/\{\w+\}/g, '*'),
  );

describe('a selection', () => {
  const names = MODULES.map(({ name }) => name).filter((name) => whole.engine.layout.select(globsOf(name)).length > 0);

  test('can be tried for most modules', () => expect(names.length).toBeGreaterThan(10));

  test.each(names)('of the module %s has the same values as when every module runs', (name) => {
    const { sums } = run({ select: globsOf(name) });
    expect(Object.keys(sums)).not.toEqual([]);
    expect(whole.sums).toMatchObject(sums);
  });

  test('runs only the modules that it needs', () => {
    const { runningNames } = run({ select: ['/dancer/*/activity'] }).engine.features.modules;
    expect(runningNames).toContain('activity');
    for (const name of ['lag', 'tempo', 'orientation', 'signals', 'styles']) expect(runningNames).not.toContain(name);
  });
});

describe('a changed setting', () => {
  const changedBy = (edit) => {
    const { sums } = run({ edit });
    return Object.keys(sums).filter((path) => sums[path] !== whole.sums[path]);
  };

  test('has tempo, lag and heading to lose', () => {
    const values = snapshot(whole.engine.layout, whole.engine.latest);
    for (const path of ['/ensemble/tempo', '/pair/a/b/lag', '/sensor/a/heading'])
      expect(values[path], path).toEqual(expect.any(Number));
  });

  test.each([{ maxWaitMs: 401 }, { maxWaitMs: 5000 }, { offlineMs: 2000 }, { maxGapMs: 100 }])(
    'of the alignment, %o, restarts nothing',
    (edit) => expect(changedBy(edit)).toEqual([]),
  );

  test('restarts its own module and no other', () => {
    const ofLag = whole.engine.layout.select([...globsOf('lag'), ...globsOf('groups')]).map(({ path }) => path);
    const changed = changedBy({ lag: { method: 'window' } });
    expect(changed).toContain('/pair/a/b/lag');
    expect(changed.filter((path) => !ofLag.includes(path))).toEqual([]);
  });
});
