import { parse } from 'node:path';
import { type Log, SILENT, UserError } from '../../base/problem.ts';
import type { Account } from '../formats/format.ts';
import type { DecodeOptions } from '../formats/options.ts';
import { describeUnknown, detectFormat, FORMATS, type FormatName } from '../formats/registry.ts';
import { ONLY_GRAVITY } from '../physics/check.ts';
import { SampleReader } from '../reader.ts';
import type { Sample } from '../sample.ts';
import { Tally } from '../tally.ts';
import { describeInput } from './account.ts';
import { chunksOf, type FileRef, nameOf } from './file-ref.ts';
import { TimeOrder } from './order.ts';

export interface FileOptions extends DecodeOptions {
  /** Detected if not given. */
  format?: FormatName;
  prefix?: string;
  /** Adds up samples and faults over all that is read. */
  tally?: Tally;
  /** Hears of skipped input, and of guesses made in reading. */
  log?: Log;
  /** Tells the log in one line what was taken from each input. */
  describes?: boolean;
}

/** A file's name without its folder and extension. */
export const stemOf = (input: FileRef): string => parse(nameOf(input).replace(/\.gz$/i, '')).name;

/**
 * Streams one file as batches of samples in order of time. No batch is empty.
 * @param sensor The id where the file has none, if that is not to be its name.
 * @param part For one of a device's files, which are checked together: is given what was made of it.
 */
export async function* readFile(
  input: FileRef,
  options: FileOptions = {},
  sensor?: string,
  part?: (account: Account) => void,
): AsyncGenerator<Sample[]> {
  const { tally = new Tally(), log = SILENT } = options;
  const file = nameOf(input);
  const order = new TimeOrder(file, tally);
  const note = (message: string): void => log.warn(`${file}: ${message}`);
  let opened: { reader: SampleReader; format: FormatName; head: Buffer } | undefined;
  let count = 0;
  const inOrder = (samples: Sample[]): Sample[][] => {
    if (opened?.reader.refusal) throw new UserError(`${file}: ${opened.reader.refusal}`);
    if (opened) part?.(accountOf(opened));
    const batch = order.push(samples);
    count += batch.length;
    return batch.length > 0 ? [batch] : [];
  };

  for await (const chunk of chunksOf(input)) {
    if (!opened) {
      const format = options.format ?? (options.columns ? 'table' : detectFormat(chunk));
      if (!format) throw new UserError(`${file} is in no known format. ${describeUnknown(chunk)}`);
      const reader = new SampleReader(FORMATS[format], {
        ...options,
        name: stemOf(input),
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
    log.info(describeInput(file, accountOf(opened), check.gauges.values(), !!options.accelSign));
  const trouble = tally.trouble();
  if (trouble) note(trouble);
}

const accountOf = ({ reader, format }: { reader: SampleReader; format: FormatName }): Account => ({
  ...reader.account,
  maker: reader.account.maker ?? format,
});

function whyEmpty(format: FormatName, head: Buffer, tally: Tally): string {
  const detected = detectFormat(head);
  if (!detected) return describeUnknown(head);
  if (detected !== format) return `It was read as ${format}, but looks like ${detected}: use --format ${detected}.`;
  return tally.firstSkip ? `First fault: ${tally.firstSkip}.` : 'It has a header but no rows.';
}
