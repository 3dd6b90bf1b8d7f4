// Chataigne clamps a number to its RANGE and ignores one that has not changed. It fires a trigger at each message that
// has no argument, or a whole number above 0.
import { decode } from 'node-osc';
import { expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { simulatedSamples, simulateEnsemble } from '../../src/index.ts';
import { Subscriber } from '../../src/server/oscquery/subscriber.ts';
import { buildTree, nodeAt } from '../../src/server/oscquery/tree.ts';
import { configOf } from '../support/movement.js';

function treeOf(engine, config) {
  const work = buildTree({ engine, config, outputs: { named: { all: new Map() } } });
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

test('no value leaves its RANGE, even where it leaves its usual range', () => {
  const config = configOf({ features: { tempo: { range: [130, 260] } } });
  const extremes = new Map();
  const frame = (_, values) => {
    for (const { path, slot } of engine.layout.features) {
      const [low, high] = extremes.get(path) ?? [Infinity, -Infinity];
      if (values[slot] < low || values[slot] > high)
        extremes.set(path, [Math.min(low, values[slot]), Math.max(high, values[slot])]);
    }
  };
  const engine = new Engine(config, { frame });
  for (const sample of [...simulatedSamples(simulateEnsemble({ dancers: 2 }), 20)].flat()) {
    // One sensor is struck at the full scale of a 16 g accelerometer, and has a column of its own.
    const isStruck = sample.sensor === 'sim1.leftArm' && Math.round(100 * sample.time) % 100 === 50;
    engine.push({
      ...sample,
      values: isStruck ? [16, -16, 16, 2000, 2000, -2000] : sample.values,
      extras: { flex: 900 },
    });
  }
  const root = treeOf(engine, config);
  const numbers = engine.layout.features.filter(({ path, kind }) => kind === 'number' && extremes.has(path));
  const leaves = (path, low = -Infinity, high = Infinity) =>
    extremes.get(path)[0] < low - 1e-6 || extremes.get(path)[1] > high + 1e-6;
  expect(numbers.filter(({ path, range }) => leaves(path, ...range)).length).toBeGreaterThan(10);
  const clamped = numbers.filter(({ path }) => {
    const [{ MIN, MAX }] = nodeAt(root, path).attributes.RANGE ?? [{}];
    return leaves(path, MIN, MAX);
  });
  expect(clamped.map(({ path }) => [path, extremes.get(path)])).toEqual([]);
});

test('Chataigne sees every beat, and every one of several equally strong hits', async () => {
  const config = configOf({});
  const engine = new Engine(config);
  engine.push({ sensor: 'ana', time: 0, values: [0, 0, 1, 0, 0, 0] });
  engine.advance(0);
  const root = treeOf(engine, config);
  const [seen, last] = [[], new Map()];
  const send = (bytes) => {
    const { address, args } = decode(bytes);
    const { value } = args[0];
    const isTrigger = nodeAt(root, address).attributes.TYPE === 'N';
    if (isTrigger ? Math.trunc(value) > 0 : value !== last.get(address)) seen.push(`${address} ${value.toFixed(3)}`);
    last.set(address, value);
  };
  const subscriber = new Subscriber({ send }, { writableCorked: true });
  const paths = ['/ensemble/beat', '/dancer/ana/hit'];
  for (const path of paths) subscriber.listen(path);
  for (const path of paths) for (let i = 0; i < 3; i++) subscriber.event(path, 1);
  await new Promise(setImmediate);
  expect(seen).toEqual(paths.flatMap((path) => Array(3).fill(`${path} 1.000`)));
});
