import { orderedKeys } from '../base/key-order.ts';
import type { Config } from '../config/schema.ts';
import type { Layout } from '../features/core/layout.ts';
import { inputSample } from '../ingest/input.ts';
import { AXES } from '../ingest/sample.ts';
import { Engine } from './engine.ts';

/**
 * The layout that an engine will have once all these sensors and inputs have appeared.
 * @param sensors Each one's id, and the names of its further columns.
 */
export function predictLayout(
  config: Config,
  sensors: Iterable<[id: string, columns: Iterable<string>]>,
  inputs: Iterable<string>,
): Layout {
  const engine = new Engine({ ...config, mappings: [], scenes: {} }, {}, undefined, { select: [] });
  engine.learn(new Map(orderedKeys(config.styles).map((name) => [name, []])));
  for (const [sensor, columns] of sensors) {
    const extras = Object.fromEntries(Array.from(columns, (name) => [name, 0]));
    engine.push({ sensor, time: 0, values: AXES.map(() => 0), extras });
  }
  for (const path of inputs) engine.push(inputSample(path, 0, 0));
  engine.end();
  return engine.layout;
}
