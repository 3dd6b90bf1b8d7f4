import { existsSync, readFileSync } from 'node:fs';
import { seeded } from '../../src/base/random.ts';
import { parseConfig } from '../../src/config/parse.ts';
import { Engine } from '../../src/engine/engine.ts';
import { simulateEnsemble } from '../../src/ingest/simulation/ensemble.ts';
import { testDataPath } from '../../test/support/test-data.js';

// A dancer is { limb: [six axes for each frame] }, at 100 frames a second.

const FOLDER = testDataPath('data/dance/');
export const hasRealDances = existsSync(FOLDER);

export function realTake(name) {
  const dancers = {};
  for (const line of readFileSync(`${FOLDER}${name}.csv`, 'utf8').trim().split('\n').slice(1)) {
    const [, id, ...values] = line.split(',');
    const [dancer, limb] = id.split('.');
    dancers[dancer] ??= {};
    dancers[dancer][limb] ??= [];
    dancers[dancer][limb].push(values.slice(0, 6).map(Number));
  }
  return dancers;
}

export function simulatedTake({ from = 0, seconds = 72, ...options }) {
  const dancers = {};
  for (const { dancer, limb, motion } of simulateEnsemble(options).sensors) {
    dancers[dancer] ??= {};
    dancers[dancer][limb] = Array.from({ length: 100 * seconds }, (_, n) => motion(from + n / 100));
  }
  return dancers;
}

export const lengthOf = (dancer) => Object.values(dancer)[0].length;
export const mapLimbs = (dancer, change) =>
  Object.fromEntries(Object.entries(dancer).map(([limb, frames]) => [limb, change(frames, limb)]));

/** A smooth random curve with a standard deviation of about 1. It reaches a new random value every `every` frames. */
export function wandering(random, every) {
  const knots = [];
  const knot = (i) => {
    while (knots.length <= i) knots.push(Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()));
    return knots[i];
  };
  return (n) =>
    knot(Math.floor(n / every)) * (1 - (n % every) / every) + (knot(Math.floor(n / every) + 1) * (n % every)) / every;
}

/**
 * Imitates the leader as a person would: about 40 ms early or late at any time, and mixed with another's movement.
 * @param copiedShare The mean share of the movement that is the leader's.
 */
export function follower(leader, other, seed, copiedShare = 0.62) {
  const [timing, attention] = [wandering(seeded(seed), 100), wandering(seeded(seed + 1000), 150)];
  const length = Math.min(lengthOf(leader), lengthOf(other));
  return mapLimbs(leader, (frames, limb) =>
    Array.from({ length }, (_, n) => {
      const share = Math.min(1, Math.max(0, copiedShare + 0.25 * attention(n)));
      const copied = frames[Math.min(length - 1, Math.max(0, n + Math.round(4 * timing(n))))];
      return copied.map((value, axis) => share * value + (1 - share) * other[limb][n][axis]);
    }),
  );
}

/**
 * Runs dancers through the modules that the globs need. Returns each matching path's value in every frame, with null
 * where it is absent.
 */
export function measure(dancers, globs, features = {}) {
  const columns = {};
  let selected = [];
  const listener = {
    layout: (layout) => (selected = layout.select(globs)),
    frame(_, values) {
      for (const feature of selected) {
        columns[feature.path] ??= [];
        columns[feature.path].push(engine.layout.show(feature, values[feature.slot]));
      }
    },
  };
  const engine = new Engine(parseConfig({ version: 1, features }), listener, undefined, { select: globs });
  const sensors = Object.entries(dancers).flatMap(([name, limbs]) =>
    Object.entries(limbs).map(([limb, frames]) => [`${name}.${limb}`, frames]),
  );
  const length = Math.min(...Object.values(dancers).map(lengthOf));
  for (let n = 0; n < length; n++)
    for (const [sensor, frames] of sensors) engine.push({ sensor, time: n / 100, values: frames[n] });
  engine.end();
  return columns;
}

export const shareOf = (values, test) => values.filter(test).length / values.length;
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
export const changesIn = (values) => values.filter((value, i) => i > 0 && value !== values[i - 1]).length;
export const framesWith = (values) => values.flatMap((value, n) => (value === null ? [] : [n]));
