import { setImmediate as turn } from 'node:timers/promises';

/** Short enough that a hit which arrives meanwhile is not heard to be late. */
const SLICE_MS = 0.2;

/** A list whose items are made as `jsonInSlices` comes to them. */
export function* lazily<Item>(items: Iterable<Item>, shape: (item: Item) => unknown): Generator<unknown> {
  for (const item of items) yield shape(item);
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
 * The JSON of something long, made a little at a time between the show's own work.
 * @param value An iterator, or an object with some among its fields. A `Buffer` there is JSON that is made already.
 */
export async function jsonInSlices(value: object): Promise<Buffer> {
  const slices: Buffer[] = [];
  let text = '';
  let until = performance.now() + SLICE_MS;
  for (const piece of piecesOf(value, true)) {
    if (typeof piece === 'string') text += piece;
    if (typeof piece === 'string' && performance.now() < until) continue;
    slices.push(Buffer.from(text));
    text = '';
    if (typeof piece !== 'string') slices.push(piece);
    await turn();
    until = performance.now() + SLICE_MS;
  }
  return Buffer.concat([...slices, Buffer.from(text)]);
}
