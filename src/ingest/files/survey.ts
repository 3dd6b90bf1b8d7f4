import { Readable } from 'node:stream';
import type { Seconds } from '../../base/units.ts';
import { tableHeader } from '../formats/table/writer.ts';
import { isInput, readInput } from '../input.ts';
import type { Sample } from '../sample.ts';
import type { FileOptions } from './file.ts';
import { chunksOf, type FileRef, nameOf, pathOf } from './file-ref.ts';
import { readTake } from './take.ts';
import { isLarge, readTakeInWorker } from './take-thread.ts';

const HEADER = tableHeader().trimEnd();
const FIXED_COLUMNS = HEADER.split(',').length;
/** So many chunks are read on each side of one with news, for the reader to judge its times as it would in the whole. */
const CONTEXT = 2;

export interface Survey {
  /** Each sensor, in order of appearance, with the names of its extras. */
  sensors: Map<string, Set<string>>;
  /** Those of `sensors` that are a musician's controls, with their paths. */
  inputs: Map<string, string>;
  duration: Seconds;
}

/** Whether some whole lines hold nothing but sensors that are known, with extras that they are known to have. */
function isOld(text: string, columns: string[], { sensors }: Survey): boolean {
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start);
    const first = text.indexOf(',', start) + 1;
    const extras = first > 0 && first < end && sensors.get(text.slice(first, text.indexOf(',', first)));
    if (!extras) return false;
    if (columns.length === FIXED_COLUMNS) continue;
    const cells = text.slice(start, end).split(',');
    for (let i = FIXED_COLUMNS; i < cells.length; i++) if (cells[i] && !extras.has(columns[i])) return false;
  }
  return true;
}

/** Of a table of Tutti's own, leaves out the stretches that can add nothing to a survey. Of any other input, nothing. */
async function* skim(input: FileRef, found: Survey): AsyncGenerator<Buffer> {
  let columns: string[] | undefined;
  let [rest, unread] = ['', CONTEXT];
  const skipped: string[] = [];
  for await (const chunk of chunksOf(input)) {
    columns ??= chunk.toString('latin1', 0, HEADER.length) === HEADER && !chunk.includes('\r') ? HEADER.split(',') : [];
    if (columns.length === 0) {
      yield chunk;
      continue;
    }
    const bytes = chunk.toString('latin1');
    const cut = bytes.lastIndexOf('\n') + 1;
    const text = cut > 0 ? rest + bytes.slice(0, cut) : '';
    rest = cut > 0 ? bytes.slice(cut) : rest + bytes;
    if (!isOld(text, columns, found)) unread = CONTEXT + 1;
    // A recording repeats its header when a column is added.
    const header = unread > CONTEXT ? text.lastIndexOf('time,sensor,') : -1;
    if (header >= 0) columns = text.slice(header, text.indexOf('\n', header)).split(',');
    skipped.push(text);
    if (unread-- > 0) yield Buffer.from(skipped.splice(0).join(''), 'latin1');
    else if (skipped.length > CONTEXT) skipped.shift();
  }
  yield Buffer.from(skipped.join('') + rest, 'latin1');
}

/** Reads a take through once, for what a CSV's header must know before its first row. */
export function survey(
  inputs: readonly FileRef[],
  options: FileOptions,
  onRead?: (time: Seconds) => void,
): Promise<Survey> {
  const [only] = inputs;
  const whole = (): Promise<Survey> => gather(() => readTakeInWorker(inputs, options), onRead);
  // In a take of several files, a sensor's id may be another than the one that is written.
  if (inputs.length > 1 || !/\.csv$/i.test(nameOf(only)) || !isLarge(only)) return whole();
  const skimmed = (found: Survey): AsyncIterable<Sample[]> => {
    const open = async (): Promise<Readable> => Readable.from(skim(only, found), { highWaterMark: 1 });
    return readTake([{ name: nameOf(only), path: pathOf(only), open }], options);
  };
  // Only the whole can tell whether a fault is the file's, or comes of a leap.
  return gather(skimmed, onRead).catch(whole);
}

async function gather(
  read: (found: Survey) => AsyncIterable<Sample[]>,
  onRead?: (time: Seconds) => void,
): Promise<Survey> {
  const found: Survey = { sensors: new Map(), inputs: new Map(), duration: 0 };
  for await (const batch of read(found)) {
    for (const sample of batch) {
      const { sensor, extras } = sample;
      if (isInput(sample)) found.inputs.set(sensor, readInput(sample).path);
      const names = found.sensors.get(sensor) ?? new Set();
      found.sensors.set(sensor, names);
      for (const name in extras) names.add(name);
    }
    found.duration = batch[batch.length - 1].time;
    onRead?.(found.duration);
  }
  return found;
}
