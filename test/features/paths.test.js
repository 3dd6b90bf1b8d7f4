import { expect, test } from 'vitest';
import { predictLayout } from '../../src/engine/predict-layout.ts';
import { matcher, safeName } from '../../src/features/core/paths.ts';
import { placeSensors } from '../../src/features/core/placement.ts';
import { whyNoFeature } from '../../src/features/lookup.ts';
import { configOf } from '../support/movement.js';

test.for([
  ['ana.leftArm', 'ana.leftArm'],
  ['Zoë B', 'Zoe_B'],
  ['a/b#*{c}', 'a_b___c_'],
  ['舞', 'u821e'],
])('%s is %s in a path', ([name, safe]) => {
  expect(safeName(name)).toBe(safe);
});

test.for([
  ['/ensemble/*', '/ensemble/activity', true],
  ['/ensemble/*', '/ensemble/leftArm/activity', false],
  ['/ensemble/**', '/ensemble/leftArm/activity', true],
  ['/**/lag', '/pair/a/b/lag', true],
  ['/pair/**/a/b/lag', '/pair/a/b/lag', true],
  ['/**/lag', '/pair/lag/b/similarity', false],
  ['/dancer/Zoë B/lag', '/dancer/Zoe_B/lag', true],
  [`${'/**'.repeat(80)}/x`, '/a'.repeat(80), false],
])('glob %# against %s', ([glob, path, expected]) => {
  expect(matcher([glob])(path)).toBe(expected);
});

test.for([
  ['/ensemble/activty', '"/ensemble/activity"'],
  ['ensemble/activity', '"/ensemble/activity"'],
  ['/dancers/ana/lag', '"/dancer/ana/lag"'],
  ['/dancer/*/Activity', '"/dancer/*/activity"'],
  ['/pairs/**', '"/pair/**"'],
  ['/ensemble', '"/ensemble/**"'],
  ['/pair/ben/ana/lag', '"/pair/ana/ben/lag"'],
  ['/pair/ana/ana/lag', 'Name two dancers'],
  ['/dancer/an*/lag', 'one whole segment'],
])('%s cannot exist', ([glob, mend]) => {
  expect(whyNoFeature(glob)).toContain(mend);
});

test('the config places a sensor, or else its id, or else it dances alone', () => {
  const places = placeSensors(['1', 'ana.leftArm', 'ana.head', '7', '10.0.0.7'], { ana: { leftArm: '1' } });
  expect(places.map(({ dancer, limb }) => `${dancer}:${limb}`)).toEqual([
    'ana:leftArm',
    'ana.leftArm:body',
    'ana:head',
    '7:body',
    '10.0.0.7:body',
  ]);
});

test('names that would be spelt alike get paths of their own', () => {
  const { features } = predictLayout(
    configOf(),
    ['a b', 'a_b', 'a/b'].map((id) => [id, ['activity', 'x y', 'x_y']]),
    [],
  );
  const paths = features.map(({ path }) => path);
  expect(new Set(paths).size).toBe(paths.length);
  expect(paths).toEqual(expect.arrayContaining(['/pair/a_b/a_b_2/lag', '/sensor/a_b_3/activity_2']));
});
