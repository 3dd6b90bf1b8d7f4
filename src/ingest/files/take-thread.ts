import { statSync } from 'node:fs';
import type { Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import { WorkerRpc } from '../../base/worker-rpc.ts';
import { type Packed, pack, unpack } from '../packing.ts';
import type { Sample } from '../sample.ts';
import type { SensorCounts, Tally } from '../tally.ts';
import type { FileOptions } from './file.ts';
import { type FileRef, pathOf } from './file-ref.ts';
import { splice } from './splice.ts';
import { readTake, type TakeOptions } from './take.ts';
import { readCopy } from './take-index.ts';

/** How many batches the thread reads ahead, and the most samples in one. */
const AHEAD = 6;
const MOST_SAMPLES = 4096;
/** Files smaller than this are read sooner than a thread starts. */
const WORTH_A_THREAD = 4 * 1024 ** 2;

/** Where to begin: at a time, and if the take has been indexed, at a place in its copy. */
export interface Entry {
  from: Seconds;
  copy?: { path: string; offset: number };
}

export interface Counts {
  skipped: number;
  sensors: Map<string, SensorCounts>;
}

interface Piece {
  samples?: Packed;
  counts: Counts;
  notes: [keyof Log, string][];
}

/** Runs on the reading thread. */
export async function* piecesOf(inputs: FileRef[], options: FileOptions, { from, copy }: Entry): AsyncGenerator<Piece> {
  const notes: Piece['notes'] = [];
  const log: Log = { info: (text) => void notes.push(['info', text]), warn: (text) => void notes.push(['warn', text]) };
  const files: [Tally, ReadonlyMap<string, string>][] = [];
  const piece = (samples?: Sample[]): Piece => {
    const counts: Counts = { skipped: 0, sensors: new Map() };
    for (const [tally, ids] of files) {
      counts.skipped += tally.skipped;
      for (const [own, each] of tally.sensors) counts.sensors.set(ids.get(own) ?? own, each);
    }
    return { samples: samples && pack(samples), counts, notes: notes.splice(0) };
  };
  const shortened = from > 0 && !copy ? await splice(inputs, from) : undefined;
  const batches = copy
    ? readCopy(copy.path, copy.offset)
    : readTake(shortened ?? inputs, { ...options, log, onFile: (...file) => files.push(file) });
  try {
    for await (const whole of batches) {
      const batch = whole[0].time < from ? whole.filter(({ time }) => time >= from) : whole;
      do yield piece(batch.splice(0, MOST_SAMPLES));
      while (batch.length > 0);
    }
  } catch (error) {
    // What was noted on the way may explain the fault.
    yield piece();
    throw error;
  }
  yield piece();
}

/** One for all takes, so that those which start together are ready together. */
const thread = new WorkerRpc();

/** Reads a take on another thread. While it looks for its entry, the batches are empty. */
export async function* readFrom(
  inputs: readonly FileRef[],
  { log, ...options }: FileOptions,
  entry: Entry,
  onCounts?: (counts: Counts) => void,
): AsyncGenerator<Sample[]> {
  // The same string each time, which later stages find far sooner in their maps than a copy.
  const ids = new Map<string, string>();
  const known = (sensor: string): string => ids.get(sensor) ?? (ids.set(sensor, sensor) && sensor);
  for await (const piece of thread.iterate(import.meta.url, piecesOf, [[...inputs], options, entry], AHEAD)) {
    for (const [level, text] of piece.notes) log?.[level](text);
    onCounts?.(piece.counts);
    if (piece.samples) yield unpack({ ...piece.samples, sensors: piece.samples.sensors.map(known) });
  }
}

export function isLarge(input: FileRef): boolean {
  try {
    return statSync(pathOf(input)).size > WORTH_A_THREAD;
  } catch {
    return false;
  }
}

/** As `readTake`, but a large take is read on one core while the caller works on another. */
export async function* readTakeInWorker(
  inputs: readonly FileRef[],
  { onFile, ...options }: TakeOptions,
): AsyncGenerator<Sample[]> {
  if (onFile || !inputs.some(isLarge)) return yield* readTake(inputs, { ...options, onFile });
  for await (const batch of readFrom(inputs, options, { from: 0 })) if (batch.length > 0) yield batch;
}
