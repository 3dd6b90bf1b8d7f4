// Tutti's recordings have the time in the first cell of each row, so a position is found by binary search.
import { createReadStream } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { Seconds } from '../../base/units.ts';
import { RECORDING_HEADER } from '../formats/table/writer.ts';
import { MIN_UNIX_TIME } from '../formats/units.ts';
import { type FileRef, nameOf, pathOf } from './file-ref.ts';
import { MAX_DISORDER } from './order.ts';

const WINDOW = 64 * 1024;
/** Enough of a table's start for the reader to choose the same layout and units as for the whole file. */
const HEAD = 256 * 1024;
const SEARCH_STEP = 8 * 1024 * 1024;

/** Reads the complete lines in a byte range, and returns them with their offset. */
async function linesAt(file: FileHandle, position: number, length = WINDOW): Promise<{ start: number; text: string }> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
  const text = buffer.toString('latin1', 0, bytesRead);
  const skipped = position === 0 ? 0 : text.indexOf('\n') + 1;
  return { start: position + skipped, text: text.slice(skipped, text.lastIndexOf('\n') + 1) };
}

/** Returns the median time of the first lines, which one corrupt row cannot move. */
function timeIn(text: string): Seconds {
  const times = text.split('\n', 32).map(Number.parseFloat).filter(Number.isFinite);
  return times.sort((a, b) => a - b)[times.length >> 1] ?? Number.NaN;
}

const cellsIn = (line: string): number => line.replace(/"[^"]*"/g, '').split(',').length;

/** Finds the last header before an offset. A recording repeats its header when a column is added. */
async function headerBefore(file: FileHandle, end: number): Promise<string> {
  const buffer = Buffer.allocUnsafe(SEARCH_STEP + RECORDING_HEADER.length);
  for (let from = end; from > 0; ) {
    const to = Math.min(end, from + RECORDING_HEADER.length);
    from = Math.max(0, from - SEARCH_STEP);
    const { bytesRead } = await file.read(buffer, 0, to - from, from);
    const found = buffer.subarray(0, bytesRead).lastIndexOf(RECORDING_HEADER);
    if (found > 0) return `${(await linesAt(file, from + found - 1)).text.split('\n')[0]}\n`;
  }
  return '';
}

async function withFile<Result>(ref: FileRef, use: (file: FileHandle) => Promise<Result>): Promise<Result> {
  const file = await open(pathOf(ref));
  return use(file).finally(() => file.close());
}

/** Returns a file that has the table's start, followed directly by its rows from the given time on. */
async function skipTo(ref: FileRef, file: FileHandle, time: Seconds): Promise<FileRef> {
  const head = (await linesAt(file, 0, HEAD)).text;
  let [low, high] = [head.length - 1, (await file.stat()).size];
  while (high - low > 2 * WINDOW) {
    const middle = Math.floor((low + high) / 2);
    if (timeIn((await linesAt(file, middle)).text) < time) low = middle;
    else high = middle;
  }
  const { start, text } = await linesAt(file, low);
  if (start === head.length) return ref;
  const known = head.slice(head.lastIndexOf(RECORDING_HEADER)).split('\n')[0];
  const header = cellsIn(text.split('\n')[0]) === cellsIn(known) ? '' : await headerBefore(file, start);
  const path = pathOf(ref);
  async function* chunks(): AsyncGenerator<Buffer> {
    yield Buffer.from(head + header, 'latin1');
    yield* createReadStream(path, { start });
  }
  return { name: nameOf(ref), path, open: async () => Readable.from(chunks()) };
}

/**
 * Returns versions of the files that skip most rows before a time in the take, or undefined unless all are Tutti
 * recordings.
 */
export async function skipAhead(refs: readonly FileRef[], from: Seconds): Promise<FileRef[] | undefined> {
  const heads = await Promise.all(refs.map((ref) => withFile(ref, (file) => linesAt(file, 0)).catch(() => {})));
  const starts = heads.map((head) => (head?.text.startsWith(RECORDING_HEADER) ? timeIn(head.text) : Number.NaN));
  if (starts.some((start) => Number.isNaN(start) || start > MIN_UNIX_TIME !== starts[0] > MIN_UNIX_TIME))
    return undefined;
  const time = Math.min(...starts) + from - MAX_DISORDER;
  return Promise.all(refs.map((ref) => withFile(ref, (file) => skipTo(ref, file, time))));
}
