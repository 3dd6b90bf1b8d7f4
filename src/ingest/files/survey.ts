import { Readable } from 'node:stream';
import type { Seconds } from '../../base/units.ts';
import { RECORDING_HEADER } from '../formats/table/writer.ts';
import { isInput, readInput } from '../input.ts';
import type { Sample } from '../sample.ts';
import type { FileOptions } from './file.ts';
import { chunksOf, type FileRef, nameOf, pathOf } from './file-ref.ts';
import { readTake } from './take.ts';
import { isLarge, readTakeInWorker } from './take-thread.ts';

const FIXED_COLUMNS = RECORDING_HEADER.split(',').length;
/** This many chunks are kept on each side of one with a new sensor or column, so that the reader accepts its times. */
const CONTEXT = 2;

export interface Survey {
  /** Each sensor, in order of appearance, with the names of its extras. */
  sensors: Map<string, Set<string>>;
  /** Those of `sensors` that are a musician's controls, with their paths. */
  inputs: Map<string, string>;
  duration: Seconds;
}

/** Whether these complete lines hold only sensors and extra columns that have already been seen. */
function hasNothingNew(text: string, columns: string[], { sensors }: Survey): boolean {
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

/** Omits the chunks of a Tutti recording that have no new sensor or column. Any other file passes unchanged. */
async function* skipKnownChunks(ref: FileRef, found: Survey): AsyncGenerator<Buffer> {
  let columns: string[] | undefined;
  let [rest, unread] = ['', CONTEXT];
  const skipped: string[] = [];
  for await (const chunk of chunksOf(ref)) {
    columns ??=
      chunk.toString('latin1', 0, RECORDING_HEADER.length) === RECORDING_HEADER && !chunk.includes('\r')
        ? RECORDING_HEADER.split(',')
        : [];
    if (columns.length === 0) {
      yield chunk;
      continue;
    }
    const bytes = chunk.toString('latin1');
    const cut = bytes.lastIndexOf('\n') + 1;
    const text = cut > 0 ? rest + bytes.slice(0, cut) : '';
    rest = cut > 0 ? bytes.slice(cut) : rest + bytes;
    if (!hasNothingNew(text, columns, found)) unread = CONTEXT + 1;
    // A recording repeats its header when a column is added.
    const header = unread > CONTEXT ? text.lastIndexOf('time,sensor,') : -1;
    if (header >= 0) columns = text.slice(header, text.indexOf('\n', header)).split(',');
    skipped.push(text);
    if (unread-- > 0) yield Buffer.from(skipped.splice(0).join(''), 'latin1');
    else if (skipped.length > CONTEXT) skipped.shift();
  }
  yield Buffer.from(skipped.join('') + rest, 'latin1');
}

/** Reads a take once to list its sensors and extra columns, which a CSV's header needs before the first row. */
export function survey(
  inputs: readonly FileRef[],
  options: FileOptions,
  onRead?: (time: Seconds) => void,
): Promise<Survey> {
  const [only] = inputs;
  const whole = (): Promise<Survey> => collect(() => readTakeInWorker(inputs, options), onRead);
  // In a take of several files, a sensor may be renamed, so its id cannot be found in the raw text.
  if (inputs.length > 1 || !/\.csv$/i.test(nameOf(only)) || !isLarge(only)) return whole();
  const readSkipping = (found: Survey): AsyncIterable<Sample[]> => {
    const open = async (): Promise<Readable> => Readable.from(skipKnownChunks(only, found), { highWaterMark: 1 });
    return readTake([{ name: nameOf(only), path: pathOf(only), open }], options);
  };
  // An error may have been caused by the skipping, so the whole file is read before one is reported.
  return collect(readSkipping, onRead).catch(whole);
}

async function collect(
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
