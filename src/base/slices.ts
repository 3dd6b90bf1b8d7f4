import { setImmediate as nextTurn } from 'node:timers/promises';

/** The longest time that one slice may take. A hit that arrives during it is not audibly late. */
const SLICE_MS = 0.2;

/** Maps a list one item at a time, as `jsonInSlices` reaches each item. */
export function* lazily<Item>(items: Iterable<Item>, transform: (item: Item) => unknown): Generator<unknown> {
  for (const item of items) yield transform(item);
}

const isLazy = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && value !== null && Symbol.iterator in value && 'next' in value;

function* piecesOf(value: unknown, isOutermost = false): Generator<string | Buffer> {
  let comma = '';
  if (Buffer.isBuffer(value)) yield value;
  else if (isLazy(value)) {
    yield '[';
    for (const item of value) {
      yield comma + JSON.stringify(item);
      comma = ',';
    }
    yield ']';
  } else if (isOutermost) {
    yield '{';
    for (const [key, field] of Object.entries(value as object)) {
      if (field === undefined) continue;
      yield `${comma}"${key}":`;
      yield* piecesOf(field);
      comma = ',';
    }
    yield '}';
  } else yield JSON.stringify(value);
}

/**
 * Serializes a large value in short slices, so that the show's own work can run in between.
 * @param value An iterator, or an object that has iterators among its fields. A `Buffer` field is taken as finished
 * JSON.
 */
export const jsonInSlices = (value: object): Promise<Buffer> => joinInSlices(piecesOf(value, true));

/**
 * Joins pieces of text that are made on demand, and lets other work run after each short slice.
 * @param onSlice Told when each slice began and ended, by `performance.now()`.
 */
export async function joinInSlices(
  pieces: Iterable<string | Buffer>,
  onSlice?: (from: number, to: number) => void,
): Promise<Buffer> {
  const slices: Buffer[] = [];
  let text = '';
  let start = performance.now();
  for (const piece of pieces) {
    if (typeof piece === 'string') text += piece;
    if (typeof piece === 'string' && performance.now() < start + SLICE_MS) continue;
    slices.push(Buffer.from(text));
    text = '';
    if (typeof piece !== 'string') slices.push(piece);
    onSlice?.(start, performance.now());
    await nextTurn();
    start = performance.now();
  }
  onSlice?.(start, performance.now());
  return Buffer.concat([...slices, Buffer.from(text)]);
}
