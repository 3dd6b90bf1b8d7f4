import { expect, test } from 'vitest';
import { relocate } from '../../src/web/dashboard/config/relocate.ts';

const [a, b, c] = [1, 2, 3].map((cc) => ({ from: '/ensemble/level', to: { output: 'synth', cc } }));
const named = (name, mapping) => ({ name, ...mapping });
const move = (path, before, after) => relocate(path, JSON.stringify(before), JSON.stringify(after));

test.for([
  ['one above it is removed', [a, b, c], [b, c], 0],
  ['it is removed', [a, b, c], [a, c], undefined],
  ['it is swapped', [a, b, c], [a, c, b], 2],
  ['it is edited and moved', [a, b], [{ ...b, above: 1 }, a], 0],
  ['it is edited while one that is as similar is removed', [a, b], [c], undefined],
  ['it is replaced by another', [a, named('x', b)], [a, named('y', c)], undefined],
  ['it is rewritten under the same name', [a, named('x', b)], [named('x', { ...c, above: 1 }), a], 0],
  ['its identical twin is edited', [a, a], [b, a], 1],
  ['it has an identical twin and is edited', [a, a], [a, b], 1],
])('the second mapping is found, or known to be gone, when %s', ([, before, after, index]) =>
  expect(move(['mappings', 1, 'to'], { mappings: before }, { mappings: after })).toEqual(
    index === undefined ? undefined : ['mappings', index, 'to'],
  ),
);

test('a mapping is followed to another scene, but is not confused with its twin there', () => {
  expect(move(['mappings', 0], { mappings: [a] }, { scenes: { one: [b, a] } })).toEqual(['scenes', 'one', 1]);
  expect(move(['scenes', 'one', 0], { scenes: { one: [a] } }, { scenes: { two: [a] } })).toEqual(['scenes', 'two', 0]);
  expect(
    move(['scenes', 'one', 0], { scenes: { one: [a], two: [a] } }, { scenes: { one: [], two: [a] } }),
  ).toBeUndefined();
});

test('items of other lists are followed, and the ends of a range keep their places', () => {
  const [x, y] = [{ file: 'x.csv' }, { file: 'y.csv' }];
  expect(move(['styles', 's', 1], { styles: { s: [x, y] } }, { styles: { s: [y] } })).toEqual(['styles', 's', 0]);
  expect(move(['styles', 's', 0], { styles: { s: [x, y] } }, { styles: { s: [y] } })).toBeUndefined();
  expect(move(['styles', 's', 2], { styles: { s: [x, y] } }, { styles: { s: [y] } })).toEqual(['styles', 's', 1]);
  const ranged = (range) => ({ mappings: [{ ...a, in: range }] });
  expect(move(['mappings', 0, 'in', 1], ranged([0, 1]), ranged([1, 2]))).toEqual(['mappings', 0, 'in', 1]);
});
