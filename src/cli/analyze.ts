import { loadConfig } from '../config/load.ts';
import { parseConfig } from '../config/parse.ts';
import { Engine } from '../engine.ts';
import { Extras } from '../features/extras.ts';
import { Layout } from '../features/layout.ts';
import { whyNoFeature } from '../features/lookup.ts';
import type { FileOptions } from '../ingest/files/file.ts';
import { readTake, survey } from '../ingest/files/take.ts';
import { nearest, UserError } from '../problem.ts';
import { printBursts } from './bursts.ts';
import { FeatureTable } from './feature-table.ts';
import { rereadable } from './inputs.ts';
import { log, print } from './terminal.ts';

export interface AnalyzeOptions extends FileOptions {
  bursts?: boolean;
  cutoff: number;
  config?: string;
  select?: string[];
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

export async function analyze(
  paths: string[],
  { config: file, select = ['/**'], ...options }: AnalyzeOptions,
): Promise<void> {
  const config = file ? (await loadConfig(file, log)).config : parseConfig({ version: 1 });
  const inputs = await rereadable(paths);
  if (options.bursts) return printBursts(inputs, options, options.cutoff);
  const { sensors } = await survey(readTake(inputs, options));
  const wholeCast = new Layout(
    [...sensors].map(([id, extras]) => ({ id, extras: extrasOf(id, extras) })),
    config.dancers,
    config.features.lag,
  );
  const table = new FeatureTable(columnsOf(wholeCast, select));

  const engine = new Engine(config, table);
  for await (const batch of readTake(inputs, { ...options, log })) {
    for (const sample of batch) engine.push(sample);
    await print(table.take());
  }
  engine.end();
  await print(table.take());
}
