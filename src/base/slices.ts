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
export async function jsonInSlices(value: object): Promise<Buffer> {
  const slices: Buffer[] = [];
  let text = '';
  let deadline = performance.now() + SLICE_MS;
  for (const piece of piecesOf(value, true)) {
    if (typeof piece === 'string') text += piece;
    if (typeof piece === 'string' && performance.now() < deadline) continue;
    slices.push(Buffer.from(text));
    text = '';
    if (typeof piece !== 'string') slices.push(piece);
    await nextTurn();
    deadline = performance.now() + SLICE_MS;
  }
  return Buffer.concat([...slices, Buffer.from(text)]);
}
