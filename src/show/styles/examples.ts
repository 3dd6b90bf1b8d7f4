import { stat } from 'node:fs/promises';
import { orderedEntries } from '../../base/key-order.ts';
import { type ConfigProblem, UserError } from '../../base/problem.ts';
import { ExampleReader, type ExampleResult, type TrainingSettings } from '../../engine/example-reader.ts';
import type { Remark, TrainingSet } from '../../engine/teach.ts';
import type { ExampleConfig, StylesConfig } from '../../features/schema.ts';
import { readTake } from '../../ingest/files/take.ts';
import type { Sample } from '../../ingest/sample.ts';
import { demonstration } from '../../ingest/simulation/ensemble.ts';

/** What each example has taught, under a key that changes with anything that it depends on. */
export type Notes = Map<string, ExampleResult>;

async function keyOf(example: ExampleConfig, { dancers, calibration, features }: TrainingSettings): Promise<string> {
  const found = example.file === undefined ? undefined : await stat(example.file).catch(() => undefined);
  const stamp = found && [found.size, found.mtimeMs, found.ctimeMs];
  return JSON.stringify([example, stamp, dancers, calibration, features.rate, features.maxGapMs]);
}

/** Reads a recording once for all its examples, and no further than the last of them. */
async function learnFrom(examples: ExampleConfig[], setting: TrainingSettings): Promise<ExampleResult[]> {
  const [{ file = '', simulated }] = examples;
  const lessons = examples.map((example) => new ExampleReader(example, setting));
  const batches: AsyncIterable<Sample[]> | Iterable<Sample[]> = simulated ? demonstration(simulated) : readTake([file]);
  try {
    for await (const batch of batches) {
      for (const lesson of lessons) if (!lesson.isOver) for (const sample of batch) lesson.push(sample);
      if (lessons.every(({ isOver }) => isOver)) break;
    }
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return lessons.map(() => ({ templates: [], problem: error.message }));
  }
  return lessons.map((lesson) => lesson.finish());
}

/**
 * Learns a config's styles from its recordings. An example that cannot be read teaches nothing, and says why.
 * @param notes From the last time. Only what they lack is read, and they are brought up to date.
 * @returns The course, and the key of each of its examples.
 */
export async function study(
  styles: [name: string, examples: ExampleConfig[]][],
  setting: TrainingSettings,
  notes: Notes = new Map(),
): Promise<{ course: TrainingSet; keys: string[][] }> {
  const keys = await Promise.all(
    styles.map(([, examples]) => Promise.all(examples.map((each) => keyOf(each, setting)))),
  );
  const wanted = new Map(
    styles.flatMap(([, examples], s) => examples.map((example, e) => [keys[s][e], example] as const)),
  );
  for (const key of notes.keys()) if (!wanted.has(key)) notes.delete(key);
  const lacking = [...wanted].filter(([key]) => !notes.has(key));
  const recordingOf = ({ file, simulated }: ExampleConfig): string => JSON.stringify([file, simulated]);
  for (const recording of new Set(lacking.map(([, example]) => recordingOf(example)))) {
    const own = lacking.filter(([, example]) => recordingOf(example) === recording);
    const learnt = await learnFrom(
      own.map(([, example]) => example),
      setting,
    );
    for (const [i, [key]] of own.entries()) notes.set(key, learnt[i]);
  }
  return { course: styles.map(([name], s) => [name, keys[s].flatMap((key) => notes.get(key) ?? [])]), keys };
}

export const trainingSetOf = async (config: TrainingSettings & { styles: StylesConfig }): Promise<TrainingSet> =>
  (await study(orderedEntries(config.styles), config)).course;

/** A remark at its place in the config. */
export const problemOf = ({ style, example, message }: Remark): ConfigProblem => ({
  path: ['styles', style, ...(example === undefined ? [] : [example])],
  message,
  doubt: true,
});
