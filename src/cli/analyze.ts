import { resolve } from 'node:path';
import { examplePath } from '../config/examples.ts';
import { loadConfig } from '../config/load.ts';
import { parseConfig } from '../config/parse.ts';
import type { Config } from '../config/schema.ts';
import { Engine, type EngineListener } from '../engine.ts';
import { Extras } from '../features/extras.ts';
import { Layout } from '../features/layout.ts';
import { whyNoFeature } from '../features/lookup.ts';
import type { FileOptions } from '../ingest/files/file.ts';
import type { Input } from '../ingest/files/input.ts';

import { readTake, survey } from '../ingest/files/take.ts';
import { nearest, UserError } from '../problem.ts';
import { printBursts } from './bursts.ts';
import { FeatureTable } from './feature-table.ts';
import { rereadable } from './inputs.ts';
import { Render } from './render.ts';
import { log, print } from './terminal.ts';

export interface AnalyzeOptions extends FileOptions {
  bursts?: boolean;
  cutoff: number;
  config?: string;
  select?: string[];
  midi?: string;
  report?: string;
}

/** The paths that the globs select, in the order given. */
function columnsOf(layout: Layout, globs: string[]): string[] {
  const paths = globs.flatMap((glob) => {
    const features = layout.select([glob]);
    if (features.length > 0) return features.map(({ path }) => path);
    const near = nearest(
      glob,
      layout.features.map(({ path }) => path),
    );
    const why =
      glob.startsWith('/pair/') && layout.pairs.length === 0
        ? 'pairs need two dancers, and this take has one.'
        : undefined;
    throw new UserError(
      `--select: ${whyNoFeature(glob) ?? why ?? `nothing in this take matches "${glob}". Did you mean "${near}"?`}`,
    );
  });
  return [...new Set(paths)];
}

/** A sensor's own extras, with those that are worked out from them. */
function extrasOf(id: string, given: Iterable<string>): string[] {
  const extras = new Extras(id);
  for (const name of given) extras.add(name);
  return extras.names;
}

/** The columns must be known before the first row, so the take is read through once for its cast. */
async function tableFor(
  inputs: Input[],
  options: FileOptions,
  config: Config,
  select: string[],
): Promise<FeatureTable> {
  const { sensors } = await survey(readTake(inputs, options));
  const entries = [...sensors].map(([id, extras]) => ({ id, extras: extrasOf(id, extras) }));
  return new FeatureTable(columnsOf(new Layout(entries, config.dancers, config.features.lag), select));
}

export async function analyze(
  paths: string[],
  { config: named, select, midi, report, ...options }: AnalyzeOptions,
): Promise<void> {
  const file = named ?? (midi === undefined ? undefined : examplePath('sensemble'));
  const config = file ? (await loadConfig(file, log)).config : parseConfig({ version: 1 });
  for (const output of [midi, report])
    if (output !== undefined && [...paths, file].some((path) => path && resolve(path) === resolve(output)))
      throw new UserError(`${output} is also an input, and would be overwritten. Give the output another name.`);
  const inputs = await rereadable(paths);
  if (options.bursts) return printBursts(inputs, options, options.cutoff);
  // Someone who asks for a file does not want their terminal filled as well.
  const prints = select ?? ((midi ?? report) === undefined || !process.stdout.isTTY);
  const table = prints ? await tableFor(inputs, options, config, select ?? ['/**']) : undefined;
  const render = midi === undefined ? undefined : new Render(midi, config, () => engine.mapper.time);

  const listener: EngineListener = {
    layout: (layout) => table?.layout(layout),
    frame: (time, values) => table?.frame(time, values),
    tick: (time) => render?.tick(time),
  };
  const engine: Engine = new Engine(config, listener, render?.outputs);
  await render?.open();
  for await (const batch of readTake(inputs, { ...options, log })) {
    for (const sample of batch) engine.push(sample);
    if (table) await print(table.take());
  }
  engine.end();
  await render?.write();
  if (table) await print(table.take());
}
