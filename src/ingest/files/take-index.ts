// Most formats can only be read from the start. To allow seeking, a long take is read once into a seekable copy.
import { open, rm } from 'node:fs/promises';
import { deserialize, serialize } from 'node:v8';
import type { Seconds } from '../../base/units.ts';
import type { WorkerRpc } from '../../base/worker-rpc.ts';
import { pack, unpack } from '../packing.ts';
import type { Sample } from '../sample.ts';
import type { FileOptions } from './file.ts';
import type { FileRef } from './file-ref.ts';
import { skipAhead } from './skip-ahead.ts';
import { readTake } from './take.ts';

/** A smaller take is quick to read again, and a larger copy would use too much of the disk. */
const MIN_COPY_BYTES = 8 * 1024 ** 2;
const MAX_COPY_BYTES = 2 * 1024 ** 3;

export interface TakeIndex {
  duration: Seconds;
  /** For each batch in the copy, its last sample's time and its byte offset. Both are empty if there is no copy. */
  ends: Float64Array;
  offsets: Float64Array;
}

export async function indexTake(
  takeFiles: FileRef[],
  options: FileOptions,
  copy: string | undefined,
): Promise<TakeIndex> {
  const tails = await skipAhead(takeFiles, Infinity);
  const file = tails || !copy ? undefined : await open(copy, 'w', 0o600).catch(() => undefined);
  const [ends, offsets]: number[][] = [[], []];
  let [duration, size] = [0, file ? 0 : Infinity];
  try {
    for await (const batch of readTake(tails ?? takeFiles, options)) {
      duration = batch[batch.length - 1].time;
      if (!file || size > MAX_COPY_BYTES) continue;
      const bytes = serialize(pack(batch));
      const length = Buffer.from(Uint32Array.of(bytes.length).buffer);
      ends.push(duration);
      offsets.push(size);
      const { bytesWritten } = await file.writev([length, bytes]).catch(() => ({ bytesWritten: 0 }));
      size += bytesWritten === length.length + bytes.length ? bytesWritten : Infinity;
    }
  } finally {
    await file?.close();
  }
  if (size < MIN_COPY_BYTES || size > MAX_COPY_BYTES) {
    ends.length = offsets.length = 0;
    if (copy) await rm(copy, { force: true });
  }
  return { duration, ends: Float64Array.from(ends), offsets: Float64Array.from(offsets) };
}

export const indexInWorker = (thread: WorkerRpc, ...args: Parameters<typeof indexTake>): Promise<TakeIndex> =>
  thread.run(import.meta.url, indexTake, args);

export async function* readCopy(copy: string, offset: number): AsyncGenerator<Sample[]> {
  const file = await open(copy);
  const length = new Uint32Array(1);
  try {
    for (let at = offset; (await file.read(length, 0, 4, at)).bytesRead === 4; at += 4 + length[0])
      yield unpack(deserialize((await file.read(Buffer.alloc(length[0]), 0, length[0], at + 4)).buffer));
  } finally {
    await file.close();
  }
}
