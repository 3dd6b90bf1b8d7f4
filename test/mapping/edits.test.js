import { expect, test } from 'vitest';
import { parseConfigText } from '../../src/config/load.ts';
import { validate } from '../../src/config/validate.ts';
import { Engine } from '../../src/engine/engine.ts';
import { clashesIn } from '../../src/features/core/clashes.ts';
import { layoutOf, rig } from '../support/rig.js';

const ANA = '/dancer/ana/level';
const auto = (address, more) => ({ from: ANA, in: 'auto', ...more, to: { output: 'web', address } });

test.for([
  ['in the config', (show) => show.load({ mappings: [auto('/held', { frozen: true }), auto('/learns')] })],
  ['by a command', (show) => show.mapper.setSwitch('freeze', true, 'mappings/0')],
])('a range that is frozen %s stays, while another mapping learns the same feature', ([, freeze]) => {
  const show = rig([auto('/held'), auto('/learns')]);
  for (const level of [0.2, 0.4]) show.play({ [ANA]: level }, 100);
  freeze(show);
  show.play({ [ANA]: 0.9 }, 100);
  show.play({ [ANA]: 0.3 });
  expect(show.named('/held')).toBeCloseTo(0.5, 1);
  expect(show.named('/learns')).toBeLessThan(0.2);
});

test("a wildcard over a dancer's features may be shaped and combined, though one of them is a style's name", () => {
  const to = { output: 'web', address: '/x' };
  const show = rig([{ from: '/dancer/ana/*', combine: 'max', in: [0, 2], to }]);
  show.play({ [ANA]: 0.5 });
  expect(show.named('/x')).toBe(0.25);
  expect(() => rig([{ from: '/dancer/ana/style', in: [0, 1], to }])).toThrow(/is a name/);
});

test('an edit rebuilds only the mapping that it changed, and an inactive scene plays as soon as it is chosen', () => {
  const sceneOf = (name, top) =>
    Array.from({ length: 40 }, (_, i) => ({
      from: '/dancer/*/level',
      in: [0, i === 7 ? top : 1],
      to: { output: 'web', address: `/${name}${i}/{dancer}` },
    }));
  const scenes = (top) => ({ scenes: { a: sceneOf('a', top), b: sceneOf('b', 1) } });
  const show = rig([], scenes(1));
  const before = show.mapper.mappings.map(({ routes }) => routes);
  show.load(scenes(2));
  const renewed = show.mapper.mappings.slice(0, 40).filter(({ routes }, i) => routes !== before[i]);
  expect(renewed.map(({ id }) => id)).toEqual(['scenes/a/7']);
  show.mapper.setScene('b');
  show.play({ [ANA]: 0.5 });
  expect(show.named('/b39/ana')).toBe(0.5);
});

test("scenes with numbers for names keep the file's order, here and from the thread that checks edits", async () => {
  const text = '{"version":1,"scenes":{"prologue":[],"2":[],"1":[]}}';
  const vetted = await validate(text, 'show.json');
  for (const { config } of [parseConfigText(text, 'show.json'), vetted])
    expect(new Engine(config).mapper).toMatchObject({ scene: 'prologue', scenes: ['prologue', '2', '1'] });
  expect(vetted.json).toBe(text);
});

test.for([
  ['Zoë', 'Zoe'],
  ['a b', 'a/b'],
  ['ana', 'ana.body'],
])('%j get the same paths whoever comes first', (ids) => {
  const [one, other] = [ids, ids.toReversed()].map((order) => layoutOf(order));
  const namesIn = ({ sensors }) => Object.fromEntries(sensors.map(({ id, names }) => [id, names]));
  expect(namesIn(one)).toEqual(namesIn(other));
  expect(clashesIn(one)).toEqual(ids[0] === 'ana' ? [] : [expect.stringMatching(/spelt like another.*_2.*Rename/)]);
});
