import { stat } from 'node:fs/promises';
import { orderedEntries } from '../../base/key-order.ts';
import { type ConfigProblem, UserError } from '../../base/problem.ts';
import { ExampleReader, type ExampleResult, type TrainingSettings } from '../../engine/example-reader.ts';
import type { Remark, TrainingSet } from '../../engine/teach.ts';
import type { ExampleConfig, StylesConfig } from '../../features/schema.ts';
import { readTake } from '../../ingest/files/take.ts';
import type { Sample } from '../../ingest/sample.ts';
import { demonstration } from '../../ingest/simulation/ensemble.ts';

/** The result of reading each example, under a key that changes whenever the result could. */
export type ExampleCache = Map<string, ExampleResult>;

async function cacheKeyOf(
  example: ExampleConfig,
  { dancers, calibration, features }: TrainingSettings,
): Promise<string> {
  const found = example.file === undefined ? undefined : await stat(example.file).catch(() => undefined);
  const stamp = found && [found.size, found.mtimeMs, found.ctimeMs];
  return JSON.stringify([example, stamp, dancers, calibration, features.rate, features.maxGapMs]);
}

/** Reads a recording once for all its examples, and no further than the last of them. */
async function readRecording(examples: ExampleConfig[], settings: TrainingSettings): Promise<ExampleResult[]> {
  const [{ file = '', simulated }] = examples;
  const readers = examples.map((example) => new ExampleReader(example, settings));
  const batches: AsyncIterable<Sample[]> | Iterable<Sample[]> = simulated ? demonstration(simulated) : readTake([file]);
  try {
    for await (const batch of batches) {
      for (const reader of readers) if (!reader.isOver) for (const sample of batch) reader.push(sample);
      if (readers.every(({ isOver }) => isOver)) break;
    }
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return readers.map(() => ({ templates: [], problem: error.message }));
  }
  return readers.map((reader) => reader.finish());
}

/**
 * Learns a config's styles from its recordings. An example that cannot be read gives no templates, and a problem.
 * @param cache The results of the previous call. Only examples that it lacks are read, and it is updated.
 * @returns The training set, and the cache key of each of its examples.
 */
export async function readExamples(
  styles: [name: string, examples: ExampleConfig[]][],
  settings: TrainingSettings,
  cache: ExampleCache = new Map(),
): Promise<{ trainingSet: TrainingSet; keys: string[][] }> {
  const keys = await Promise.all(
    styles.map(([, examples]) => Promise.all(examples.map((each) => cacheKeyOf(each, settings)))),
  );
  const wanted = new Map(
    styles.flatMap(([, examples], s) => examples.map((example, e) => [keys[s][e], example] as const)),
  );
  for (const key of cache.keys()) if (!wanted.has(key)) cache.delete(key);
  const uncached = [...wanted].filter(([key]) => !cache.has(key));
  const recordingOf = ({ file, simulated }: ExampleConfig): string => JSON.stringify([file, simulated]);
  for (const recording of new Set(uncached.map(([, example]) => recordingOf(example)))) {
    const group = uncached.filter(([, example]) => recordingOf(example) === recording);
    const results = await readRecording(
      group.map(([, example]) => example),
      settings,
    );
    for (const [i, [key]] of group.entries()) cache.set(key, results[i]);
  }
  return { trainingSet: styles.map(([name], s) => [name, keys[s].flatMap((key) => cache.get(key) ?? [])]), keys };
}

export const trainingSetOf = async (config: TrainingSettings & { styles: StylesConfig }): Promise<TrainingSet> =>
  (await readExamples(orderedEntries(config.styles), config)).trainingSet;

/** Converts a training problem to a warning at its path in the config. */
export const problemOf = ({ style, example, message }: Remark): ConfigProblem => ({
  path: ['styles', style, ...(example === undefined ? [] : [example])],
  message,
  doubt: true,
});
