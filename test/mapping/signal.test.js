import { expect, test } from 'vitest';
import { rig } from '../support/rig.js';

const [ANA, BEN] = ['/dancer/ana/level', '/dancer/ben/level'];

function signal(keys, ids) {
  const show = rig([{ from: ANA, ...keys, to: { output: 'web', address: '/x' } }], {}, ids);
  const read = (features, frames) => show.play(features, frames) && show.named('/x');
  return Object.assign(read, show);
}

test.for([
  [{}, 7, 7],
  [{ in: [1, 0] }, 0.25, 0.75],
  [{ curve: 'exp' }, 0.5, 0.25],
  [{ curve: 'log' }, 0.25, 0.5],
  [{ curve: 's' }, 0.25, 0.15625],
  [{ curve: 3, out: [0, 8] }, 0.5, 1],
  [
    {
      curve: [
        [0, 0],
        [0.5, 1],
        [1, 0],
      ],
    },
    0.875,
    0.25,
  ],
  [{ abs: true }, -0.5, 0.5],
  [{ deadZone: 0.2 }, -0.1, 0],
  [{ steps: 3 }, 0.4, 0.5],
  [{ steps: 3 }, 1, 1],
  [{ out: ['C4', 'C5'] }, 0.5, 66],
  [{ out: ['C4', 'C5'], scale: 'C major pentatonic' }, 0.5, 67],
  [{ out: [0, 127], scale: ['A'] }, 1, 117],
  [{ absent: 0.5, out: [0, 10] }, null, 5],
  [
    {
      curve: [
        [0, 1],
        [1, 0],
      ],
      steps: 2,
      scale: 'C major',
    },
    null,
    null,
  ],
  [{ lookup: { 1: 10, '*': 20 } }, 1, 10],
  [{ lookup: { 1: 10, '*': 20 } }, 2, 20],
])('%j makes %s into %s', ([keys, input, value]) => expect(signal(keys)({ [ANA]: input })).toBe(value));

test.for([
  ['mean', 0.5, 0.75],
  ['min', 0.25, 0.75],
  ['max', 0.75, 0.75],
  ['sum', 1, 0.75],
  ['product', 0.1875, null],
  ['difference', 0.5, null],
])('the %s of two is %s, and %s with one absent', ([combine, both, one]) => {
  const read = signal({ from: '/dancer/*/level', combine });
  expect([read({ [ANA]: 0.75, [BEN]: 0.25 }), read({ [BEN]: null })]).toEqual([both, one]);
});

test('signals combine, each with its own range, and a name in braces makes an instance for each dancer', () => {
  const from = ['/dancer/{dancer}/level', { from: '/dancer/{dancer}/lag', in: [0, 200] }];
  const { play, named } = rig([{ from, combine: 'product', to: { output: 'web', address: '/{index}/{dancer}' } }]);
  play({ [BEN]: 0.5, '/dancer/ben/lag': 50 });
  expect([named('/1/ana'), named('/2/ben')]).toEqual([null, 0.125]);
});

test('rise and fall are smoothed separately', () => {
  const read = signal({ riseMs: 100, fallMs: 1000 });
  read({ [ANA]: 0 });
  expect(read({ [ANA]: 1 }, 10)).toBeCloseTo(1 - 1 / Math.E, 6);
  read({}, 300);
  expect(read({ [ANA]: 0 }, 100)).toBeCloseTo(1 / Math.E, 6);
});

test('an event with a fall is an envelope', () => {
  const read = signal({ from: '/dancer/ana/hit', fallMs: 100 });
  read();
  read.hit('/dancer/ana/hit', 0.8);
  expect(read()).toBeCloseTo(0.8, 6);
  expect(read({}, 10)).toBeCloseTo(0.8 / Math.E, 6);
});

test('a name is looked up, or passed as text', () => {
  const ids = ['ana.leftArm', 'ana.rightLeg'];
  const read = signal({ from: '/ensemble/limb', lookup: { leftArm: 'C2' } }, ids);
  expect(['leftArm', 'rightLeg', null].map((limb) => read({ '/ensemble/limb': limb }))).toEqual([36, null, null]);
  expect(signal({ from: '/ensemble/limb' }, ids)({ '/ensemble/limb': 'rightLeg' })).toBe('rightLeg');
});

test('"auto" learns the range, keeps it through an edit, can be frozen, and does not stretch noise', () => {
  const read = signal({ in: 'auto' });
  for (const level of [0, 0.001]) expect(read({ [ANA]: level }, 100)).toBeLessThan(0.05);
  read({ [ANA]: 0.4 }, 100);
  expect(read({ [ANA]: 0.2 })).toBeCloseTo(0.5, 1);
  read.load({ mappings: [{ from: ANA, in: 'auto', frozen: true, out: [0, 2], to: { output: 'web', address: '/x' } }] });
  read({ [ANA]: 1 }, 200);
  expect(read({ [ANA]: 0.2 })).toBeCloseTo(1, 1);
});

test('a list is one message, which keeps its length when a value is absent', () => {
  const read = signal({
    from: ['/dancer/*/level', { from: '/ensemble/sync', out: [0, 10] }, '/dancer/cy/level'],
    out: [0, 2],
  });
  expect(read({ [BEN]: 0.5, '/ensemble/sync': 0.5 })).toEqual([0, 1, 5, 0]);
});

const [ROLL, OTHER_ROLL] = ['/sensor/ana.leftArm/roll', '/sensor/ben.leftArm/roll'];

test('an angle is smoothed the short way round', () => {
  const read = signal({ from: ROLL, riseMs: 100, fallMs: 100 });
  read({ [ROLL]: 170 });
  const way = Array.from({ length: 100 }, () => read({ [ROLL]: -170 }));
  expect(way.filter((angle) => Math.abs(angle) < 170 || Math.abs(angle) > 180)).toEqual([]);
  expect([way[9], way[99]]).toEqual([expect.closeTo(-170 - 20 / Math.E, 6), expect.closeTo(-170, 2)]);
});

test.for([
  [{ combine: 'mean' }, 160, -170, 175],
  [{ combine: 'mean' }, 10, 90, 50],
  [{ combine: 'difference' }, 170, -170, -20],
  [{ combine: 'difference', abs: true }, 170, -170, 20],
  [{ combine: 'sum' }, 170, 20, -170],
  [{ combine: 'max' }, 170, -170, 170],
  [{ from: [{ from: ROLL }, OTHER_ROLL], combine: 'difference' }, 170, -170, -20],
  [{ from: [{ from: ROLL, out: [-180, 180] }, OTHER_ROLL], combine: 'difference' }, 180, -170, 350],
  [{ from: ROLL, in: [150, 210] }, -165, 0, 0.75],
  [{ from: ROLL, in: [0, 170] }, -175, 0, 1],
  [{ from: ROLL, in: [170, -170] }, 85, 0, 0.25],
])('%j makes the angles %s and %s into %s', ([keys, first, second, value]) =>
  expect(signal({ from: '/sensor/*/roll', ...keys })({ [ROLL]: first, [OTHER_ROLL]: second })).toBeCloseTo(value, 9),
);

test('"auto" learns a range that lies across 180 degrees', () => {
  const read = signal({ from: ROLL, in: 'auto' });
  for (const angle of [160, -160]) read({ [ROLL]: angle }, 100);
  expect([170, 180, -170].map((angle) => read({ [ROLL]: angle }))).toEqual(
    [0.25, 0.5, 0.75].map((share) => expect.closeTo(share, 1)),
  );
});
