import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SILENT } from '../../src/base/problem.ts';
import { predictLayout } from '../../src/engine/predict-layout.ts';
import { matcher } from '../../src/features/core/paths.ts';
import { Engine, parseConfig } from '../../src/index.ts';
import { LoadPolicy } from '../../src/show/load-policy.ts';

const CAST = [
  { id: 'ana.leftArm', extras: ['battery', 'heading', 'level'] },
  { id: 'ana.profile', extras: [] },
  { id: 'Zoë', extras: ['proximity/ana'] },
  { id: 'an', extras: [] },
];
const layoutOf = (cast, styles = ['sway', 'level']) =>
  predictLayout(
    parseConfig({ version: 1, styles: Object.fromEntries(styles.map((name) => [name, []])) }),
    cast.map(({ id, extras }) => [id, extras]),
    [],
  );

test('every feature is found by its slot and by its path, and no two share one', () => {
  const { features } = layoutOf(CAST);
  const layout = layoutOf(CAST);
  expect(new Set(features.map(({ slot }) => slot)).size).toBe(features.length);
  for (const { path, slot } of features) {
    expect(layout.find(path).slot).toBe(slot);
    expect(layout.list.at(slot)).toBe(layout.find(path));
  }
  expect(['/dancer/ana', '/dancer/ana/like', '/sensor/an/battery', '', '/'].map((path) => layout.find(path))).toEqual(
    Array(5).fill(undefined),
  );
});

test('a selection is what matching every path would give', () => {
  const { features } = layoutOf(CAST);
  const glob = fc
    .tuple(fc.constantFrom(...features), fc.array(fc.constantFrom(0, 0, '*', '**', 'an'), { minLength: 5 }), fc.nat(6))
    .map(([{ path }, swaps, length]) =>
      path
        .split('/')
        .map((segment, i) => (i > 0 && swaps[i - 1]) || segment)
        .slice(0, length + 2)
        .join('/'),
    );
  const property = fc.property(fc.array(glob, { maxLength: 3 }), (globs) => {
    const paths = features.map(({ path }) => path);
    expect(
      layoutOf(CAST)
        .select(globs)
        .map(({ path }) => path)
        .sort(),
    ).toEqual(paths.filter(matcher(globs)).sort());
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test('values keep their paths through a change of cast, of extras and of styles', () => {
  const before = layoutOf(CAST);
  const after = layoutOf(
    [{ id: 'abe', extras: [] }, CAST[3], { id: 'ana.leftArm', extras: ['mx', 'battery'] }],
    ['level'],
  );
  const carried = after.list.carry(Float64Array.from(Array(before.list.size).keys()), before.list);
  expect(after.features.map(({ slot }) => carried[slot])).toEqual(
    after.features.map(({ path }) => before.find(path)?.slot ?? Number.NaN),
  );
});

test.each([
  [100, 100],
  [500, 1],
])('with %i dancers, 100 who come one by one within a second change the cast %i times', (cast, changes) => {
  const [layouts, audience] = [[], { limits: new LoadPolicy(() => false, SILENT) }];
  const engine = new Engine(
    parseConfig({ version: 1 }),
    { layout: (layout) => layouts.push(layout) },
    undefined,
    audience,
  );
  const push = (sensor, time, ax = 0) => engine.push({ sensor, time, values: [ax, 0, 1, 0, 0, 0] });
  for (let i = 0; i < cast; i++) push(`early${i}`, 0);
  engine.advance(0);
  for (let i = 0; i < 100; i++) {
    // One who is still waiting may strike, too.
    push(`early0.limb${i}`, 0.001 + i / 100);
    push(`early0.limb${i}`, 0.009 + i / 100, 4);
  }
  engine.advance(1.2);
  expect(layouts).toHaveLength(1 + changes);
  expect(engine.layout.sensors).toHaveLength(cast + 100);
});
