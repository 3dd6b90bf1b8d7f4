// Tutti's own tables have each row's time in its first cell, so a moment in one is found by halving.
import { createReadStream } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { Seconds } from '../../base/units.ts';
import { tableHeader } from '../formats/table/writer.ts';
import { WALL_CLOCK_FROM } from '../formats/units.ts';
import { type FileRef, nameOf, pathOf } from './file-ref.ts';
import { DISORDER } from './order.ts';

const HEADER = tableHeader().trimEnd();
const WINDOW = 64 * 1024;
/** Enough of a table's start for its reader to settle everything as it does for the whole. */
const HEAD = 256 * 1024;
const SEARCH_STEP = 8 * 1024 * 1024;

/** The whole lines in a stretch of a file, and where they begin. */
async function linesAt(file: FileHandle, position: number, length = WINDOW): Promise<{ start: number; text: string }> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
  const text = buffer.toString('latin1', 0, bytesRead);
  const skipped = position === 0 ? 0 : text.indexOf('\n') + 1;
  return { start: position + skipped, text: text.slice(skipped, text.lastIndexOf('\n') + 1) };
}

/** The median, so that a stray row misleads nobody. */
function timeIn(text: string): Seconds {
  const times = text.split('\n', 32).map(Number.parseFloat).filter(Number.isFinite);
  return times.sort((a, b) => a - b)[times.length >> 1] ?? Number.NaN;
}

const cellsIn = (line: string): number => line.replace(/"[^"]*"/g, '').split(',').length;

/** A recording repeats its header when a column is added. */
async function headerBefore(file: FileHandle, end: number): Promise<string> {
  const buffer = Buffer.allocUnsafe(SEARCH_STEP + HEADER.length);
  for (let from = end; from > 0; ) {
    const to = Math.min(end, from + HEADER.length);
    from = Math.max(0, from - SEARCH_STEP);
    const { bytesRead } = await file.read(buffer, 0, to - from, from);
    const found = buffer.subarray(0, bytesRead).lastIndexOf(HEADER);
    if (found > 0) return `${(await linesAt(file, from + found - 1)).text.split('\n')[0]}\n`;
  }
  return '';
}

async function withFile<Result>(input: FileRef, use: (file: FileHandle) => Promise<Result>): Promise<Result> {
  const file = await open(pathOf(input));
  return use(file).finally(() => file.close());
}

/** The table's start and then, with a leap, its rows from some time on. */
async function spliced(input: FileRef, file: FileHandle, time: Seconds): Promise<FileRef> {
  const head = (await linesAt(file, 0, HEAD)).text;
  let [low, high] = [head.length - 1, (await file.stat()).size];
  while (high - low > 2 * WINDOW) {
    const middle = Math.floor((low + high) / 2);
    if (timeIn((await linesAt(file, middle)).text) < time) low = middle;
    else high = middle;
  }
  const { start, text } = await linesAt(file, low);
  if (start === head.length) return input;
  const known = head.slice(head.lastIndexOf(HEADER)).split('\n')[0];
  const header = cellsIn(text.split('\n')[0]) === cellsIn(known) ? '' : await headerBefore(file, start);
  const path = pathOf(input);
  async function* chunks(): AsyncGenerator<Buffer> {
    yield Buffer.from(head + header, 'latin1');
    yield* createReadStream(path, { start });
  }
  return { name: nameOf(input), path, open: async () => Readable.from(chunks()) };
}

/** Inputs that leave out most of what lies before a time in the take. Nothing, unless all are tables of Tutti's own. */
export async function splice(inputs: readonly FileRef[], from: Seconds): Promise<FileRef[] | undefined> {
  const heads = await Promise.all(inputs.map((input) => withFile(input, (file) => linesAt(file, 0)).catch(() => {})));
  const starts = heads.map((head) => (head?.text.startsWith(HEADER) ? timeIn(head.text) : Number.NaN));
  if (starts.some((start) => Number.isNaN(start) || start > WALL_CLOCK_FROM !== starts[0] > WALL_CLOCK_FROM))
    return undefined;
  const time = Math.min(...starts) + from - DISORDER;
  return Promise.all(inputs.map((input) => withFile(input, (file) => spliced(input, file, time))));
}
