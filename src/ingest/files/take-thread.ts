import { statSync } from 'node:fs';
import type { Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import { WorkerRpc } from '../../base/worker-rpc.ts';
import { type Packed, pack, unpack } from '../packing.ts';
import type { Sample } from '../sample.ts';
import type { SensorCounts, Tally } from '../tally.ts';
import type { FileOptions } from './file.ts';
import { type FileRef, pathOf } from './file-ref.ts';
import { skipAhead } from './skip-ahead.ts';
import { readTake, type TakeOptions } from './take.ts';
import { readCopy } from './take-index.ts';

const READ_AHEAD_BATCHES = 6;
const MAX_BATCH_SAMPLES = 4096;
/** Reading a smaller file takes less time than starting a thread. */
const LARGE_FILE_BYTES = 4 * 1024 ** 2;

/** Where to start reading: a time and, if the take has been indexed, an offset in its seekable copy. */
export interface StartPoint {
  from: Seconds;
  copy?: { path: string; offset: number };
}

export interface Counts {
  skipped: number;
  sensors: Map<string, SensorCounts>;
}

interface Chunk {
  samples?: Packed;
  counts: Counts;
  logMessages: [keyof Log, string][];
}

/** Runs on the reading thread. */
export async function* readChunks(
  takeFiles: FileRef[],
  options: FileOptions,
  { from, copy }: StartPoint,
): AsyncGenerator<Chunk> {
  const logMessages: Chunk['logMessages'] = [];
  const log: Log = {
    info: (text) => void logMessages.push(['info', text]),
    warn: (text) => void logMessages.push(['warn', text]),
  };
  const files: [Tally, ReadonlyMap<string, string>][] = [];
  const chunk = (samples?: Sample[]): Chunk => {
    const counts: Counts = { skipped: 0, sensors: new Map() };
    for (const [tally, ids] of files) {
      counts.skipped += tally.skipped;
      for (const [idInFile, each] of tally.sensors) counts.sensors.set(ids.get(idInFile) ?? idInFile, each);
    }
    return { samples: samples && pack(samples), counts, logMessages: logMessages.splice(0) };
  };
  const spliced = from > 0 && !copy ? await skipAhead(takeFiles, from) : undefined;
  const batches = copy
    ? readCopy(copy.path, copy.offset)
    : readTake(spliced ?? takeFiles, { ...options, log, onFile: (...file) => files.push(file) });
  try {
    for await (const fullBatch of batches) {
      const batch = fullBatch[0].time < from ? fullBatch.filter(({ time }) => time >= from) : fullBatch;
      do yield chunk(batch.splice(0, MAX_BATCH_SAMPLES));
      while (batch.length > 0);
    }
  } catch (error) {
    // The messages logged so far may explain the error, so they are sent first.
    yield chunk();
    throw error;
  }
  yield chunk();
}

/** All takes share one thread, so that takes which start together are ready together. */
const thread = new WorkerRpc();

/** Reads a take on another thread. The batches are empty until the starting time is reached. */
export async function* readFrom(
  takeFiles: readonly FileRef[],
  { log, ...options }: FileOptions,
  entry: StartPoint,
  onCounts?: (counts: Counts) => void,
): AsyncGenerator<Sample[]> {
  // Each id is always the same string object, because map lookups are much faster with it than with a fresh copy.
  const ids = new Map<string, string>();
  const intern = (sensor: string): string => ids.get(sensor) ?? (ids.set(sensor, sensor) && sensor);
  for await (const chunk of thread.iterate(
    import.meta.url,
    readChunks,
    [[...takeFiles], options, entry],
    READ_AHEAD_BATCHES,
  )) {
    for (const [level, text] of chunk.logMessages) log?.[level](text);
    onCounts?.(chunk.counts);
    if (chunk.samples) yield unpack({ ...chunk.samples, sensors: chunk.samples.sensors.map(intern) });
  }
}

export function isLarge(file: FileRef): boolean {
  try {
    return statSync(pathOf(file)).size > LARGE_FILE_BYTES;
  } catch {
    return false;
  }
}

/** Like `readTake`, but a large take is read on one core while the caller works on another. */
export async function* readTakeInWorker(
  takeFiles: readonly FileRef[],
  { onFile, ...options }: TakeOptions,
): AsyncGenerator<Sample[]> {
  if (onFile || !takeFiles.some(isLarge)) return yield* readTake(takeFiles, { ...options, onFile });
  for await (const batch of readFrom(takeFiles, options, { from: 0 })) if (batch.length > 0) yield batch;
}
