import { parse } from 'node:path';
import { type Log, SILENT, UserError } from '../../base/problem.ts';
import type { ReadSummary } from '../formats/format.ts';
import type { DecodeOptions } from '../formats/options.ts';
import { describeUnknown, detectFormat, FORMATS, type FormatName } from '../formats/registry.ts';
import { ONLY_GRAVITY } from '../physics/check.ts';
import { SampleReader } from '../reader.ts';
import type { Sample } from '../sample.ts';
import { Tally } from '../tally.ts';
import { describeFile } from './describe.ts';
import { chunksOf, type FileRef, nameOf } from './file-ref.ts';
import { TimeOrder } from './order.ts';

export interface FileOptions extends DecodeOptions {
  /** Detected if not given. */
  format?: FormatName;
  prefix?: string;
  /** Accumulates the counts of samples and errors. */
  tally?: Tally;
  /** Receives warnings about skipped data and about assumptions made in reading. */
  log?: Log;
  /** Logs one line that describes what was read from each file. */
  describes?: boolean;
}

/** A file's name without its folder and extension. */
export const stemOf = (ref: FileRef): string => parse(nameOf(ref).replace(/\.gz$/i, '')).name;

/**
 * Streams one file as batches of samples in order of time. No batch is empty.
 * @param sensor The id for samples that have none. The default is the file's name.
 * @param part Given for one of several files of a device, whose units are checked together. It receives the file's
 * summary.
 */
export async function* readFile(
  ref: FileRef,
  options: FileOptions = {},
  sensor?: string,
  part?: (summary: ReadSummary) => void,
): AsyncGenerator<Sample[]> {
  const { tally = new Tally(), log = SILENT } = options;
  const file = nameOf(ref);
  const order = new TimeOrder(file, tally);
  const note = (message: string): void => log.warn(`${file}: ${message}`);
  let opened: { reader: SampleReader; format: FormatName; head: Buffer } | undefined;
  let count = 0;
  const inOrder = (samples: Sample[]): Sample[][] => {
    if (opened?.reader.refusal) throw new UserError(`${file}: ${opened.reader.refusal}`);
    if (opened) part?.(summaryOf(opened));
    const batch = order.push(samples);
    count += batch.length;
    return batch.length > 0 ? [batch] : [];
  };

  for await (const chunk of chunksOf(ref)) {
    if (!opened) {
      const format = options.format ?? (options.columns ? 'table' : detectFormat(chunk));
      if (!format) throw new UserError(`${file} is in no known format. ${describeUnknown(chunk)}`);
      const reader = new SampleReader(FORMATS[format], {
        ...options,
        name: stemOf(ref),
        sensor,
        tally,
        note,
        isPart: !!part,
      });
      opened = { reader, format, head: chunk };
    }
    yield* inOrder(opened.reader.write(chunk));
  }
  if (!opened) throw new UserError(`${file} is empty. Check that the recording or the copy finished.`);

  for (const samples of opened.reader.finish()) yield* inOrder(samples);
  const rest = order.end();
  if (rest.length) yield rest;
  else if (count === 0) throw new UserError(`${file} holds no samples. ${whyEmpty(opened.format, opened.head, tally)}`);
  const { check } = opened.reader;
  if (check?.hasOnlyGravity) note(ONLY_GRAVITY);
  if (check && options.describes)
    log.info(describeFile(file, summaryOf(opened), check.unitChecks.values(), !!options.accelSign));
  const losses = tally.describeLosses();
  if (losses) note(losses);
}

const summaryOf = ({ reader, format }: { reader: SampleReader; format: FormatName }): ReadSummary => ({
  ...reader.summary,
  maker: reader.summary.maker ?? format,
});

function whyEmpty(format: FormatName, head: Buffer, tally: Tally): string {
  const detected = detectFormat(head);
  if (!detected) return describeUnknown(head);
  if (detected !== format) return `It was read as ${format}, but looks like ${detected}: use --format ${detected}.`;
  return tally.firstSkip ? `First fault: ${tally.firstSkip}.` : 'It has a header but no rows.';
}
