import { parseConfig } from '../../src/config/parse.ts';
import { Engine } from '../../src/engine/engine.ts';

/** The samples of a dancer `a`, from `{ limb: [six axes for each frame] }` at 100 frames a second. */
export function* dancerSamples(limbs) {
  const sensors = Object.entries(limbs).map(([limb, frames]) => [`a.${limb}`, frames]);
  for (let n = 0; n < sensors[0][1].length; n++)
    for (const [sensor, frames] of sensors) yield { sensor, time: n / 100, values: frames[n] };
}

/**
 * Runs only the modules that these paths need. For each path, returns its value in every frame as `frames`, its newest
 * value at every tick as `live`, and its `events` as `{ time, value }`.
 */
export function play(samples, paths) {
  const results = paths.map(() => ({ frames: [], live: [], events: [] }));
  let slots = [];
  const collect = (key) => (_, values) => {
    for (let i = 0; i < paths.length; i++) results[i][key].push(values[slots[i]] ?? Number.NaN);
  };
  const listener = {
    layout: (layout) => (slots = paths.map((path) => layout.find(path)?.slot)),
    frame: collect('frames'),
    tick: collect('live'),
    event: ({ path }, value, time) => results[paths.indexOf(path)]?.events.push({ time, value }),
  };
  const engine = new Engine(parseConfig({ version: 1 }), listener, undefined, { select: paths });
  for (const sample of samples) engine.push(sample);
  engine.end();
  return results;
}
