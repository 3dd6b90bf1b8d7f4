import { excerpt } from '../../../base/problem.ts';
import { clamp, type Seconds } from '../../../base/units.ts';
import type { DecoderSink, Format, Motion, Transmission } from '../format.ts';
import { type DecodeOptions, EOBS_AXES } from '../options.ts';
import { DELIMITERS, NumberReader, splitCells, trimCells } from '../text/cells.ts';
import { DateReader } from '../text/dates.ts';
import { LineDecoder, linesIn } from '../text/lines.ts';
import { type Burst, Bursts } from './bursts.ts';

const BURST_LINE = /^\s*"?ACC"?\s*([,;\t|])/i;
const COLUMN_LINE = /^\s*"?\d+"?\s*([,;\t|])[^,;\t|]+\1\s*"?(Mo|Tu|We|Th|Fr|Sa|Su)"?\s*\1/i;
const SPECTRUM_LINE = /^\s*"?ACCF"?\s*[,;\t|]/i;
const NO_SAMPLES =
  "this output of the e-obs decoder holds each burst's statistics, not its samples. " +
  'Decode again with "All data in one file" or "Movebank format".';

/** The column indexes of a Movebank file, with -1 for a missing column. */
interface Header {
  delimiter: string;
  raw: number;
  axes: number;
  rate: number;
  time: number;
  tag: number;
}

/** The names come with hyphens, underscores or dots, with and without "eobs:". */
function readHeader(line: string): Header | undefined {
  if (!/accelerations.raw/i.test(line)) return undefined;
  for (const delimiter of DELIMITERS) {
    const names = splitCells(line, delimiter).map((name) => name.toLowerCase().replace(/^eobs|[^a-z]/g, ''));
    const find = (...wanted: string[]): number => wanted.map((name) => names.indexOf(name)).find((at) => at >= 0) ?? -1;
    const raw = find('accelerationsraw');
    if (raw < 0) continue;
    const tag = find('tagserialnumber', 'taglocalidentifier', 'tagid', 'individuallocalidentifier');
    const [axes, rate] = [find('accelerationaxes'), find('accelerationsamplingfrequencyperaxis')];
    return { delimiter, raw, axes, rate, time: find('starttimestamp', 'timestamp'), tag };
  }
  return undefined;
}

function countsIn(cells: string[]): Uint16Array | undefined {
  const counts = cells.map((cell) => (cell ? Number(cell) : Number.NaN));
  const areCounts = counts.length > 0 && counts.every((count) => Number.isInteger(count) && count >= 0 && count < 4096);
  return areCounts ? Uint16Array.from(counts) : undefined;
}

class Eobs extends LineDecoder {
  private readonly bursts: Bursts;
  private readonly dates: DateReader;
  private readonly numbers = new NumberReader();
  private header: Header | undefined;
  /** The burst being collected from the output that has one sample a line. All lines of a burst have the same time. */
  private column: { time: Seconds; width: number; cells: string[]; line: number } | undefined;

  constructor(
    sink: DecoderSink,
    private readonly options: DecodeOptions & { name: string },
  ) {
    super(sink);
    this.bursts = new Bursts(sink, options);
    this.dates = new DateReader(options, sink, 'utc');
  }

  line(text: string, number: number): void {
    const header = readHeader(text);
    const burstDelimiter = BURST_LINE.exec(text)?.[1];
    const columnDelimiter = COLUMN_LINE.exec(text)?.[1];
    if (header) this.header = header;
    else if (this.header) this.movebankRow(splitCells(text, this.header.delimiter), this.header, number);
    else if (burstDelimiter) {
      const [, tag, date, , time, ...cells] = trimCells(splitCells(text, burstDelimiter));
      this.add(number, cells, { sensor: tag, time: this.dates.read(`${date} ${time}`) });
    } else if (columnDelimiter) this.columnRow(trimCells(splitCells(text, columnDelimiter)), number);
    else if (SPECTRUM_LINE.test(text)) this.sink.refuse(NO_SAMPLES);
    // Other kinds of record, such as GPS, are mixed in with the bursts and are ignored.
    else if (/^\W*\d/.test(text)) this.sink.skip(`line ${number} is not a burst: ${excerpt(text, 40)}`);
  }

  override end(): void {
    super.end();
    this.endColumn();
  }

  more(): boolean {
    return this.bursts.more();
  }

  private movebankRow(cells: string[], header: Header, line: number): void {
    // A GPS row has no acceleration.
    if (!cells[header.raw] || /^(NA|NULL)$/i.test(cells[header.raw])) {
      if (cells.length <= header.raw && cells.some(Boolean)) this.sink.skip(`line ${line} is cut off`);
      return;
    }
    this.add(line, cells[header.raw].split(/\s+/), {
      sensor: cells[header.tag] || undefined,
      time: this.dates.read(cells[header.time] ?? ''),
      rate: this.numbers.read(cells[header.rate] ?? '') || undefined,
      axes: cells[header.axes]?.toUpperCase() || undefined,
    });
  }

  private columnRow([, date, , clock, ...cells]: string[], line: number): void {
    const time = this.dates.read(`${date} ${clock}`);
    if (cells.some((cell) => /^\d+[.,]\d*[1-9]/.test(cell))) return void this.sink.refuse(NO_SAMPLES);
    if (time !== this.column?.time) this.endColumn();
    const width = this.column?.width ?? cells.length;
    if (time === undefined || cells.length !== width || width > 3 || !countsIn(cells))
      return void this.sink.skip(`line ${line} is not a date, a time and ${Math.min(width, 3)} counts`);
    this.column ??= { time, width, cells: [], line };
    this.column.cells.push(...cells);
  }

  private endColumn(): void {
    const { column, options } = this;
    this.column = undefined;
    if (!column) return;
    const { time, width, cells, line } = column;
    if (options.axes && options.axes.length !== width)
      return void this.sink.refuse(`line ${line} has ${width} axes, but --axes names ${options.axes.length}.`);
    this.add(line, cells, {
      time,
      axes: options.axes ?? (width === 3 ? 'XYZ' : this.assumeAxes('XYZ'.slice(0, width))),
    });
  }

  private assumeAxes(axes: string): string {
    this.sink.note(`the file does not say which axes were recorded, so ${axes} is taken. If others were, give --axes.`);
    return axes;
  }

  private add(line: number, cells: string[], given: Partial<Burst>): void {
    const { options, sink } = this;
    const { sensor = options.tag?.toString(), time, rate = options.rate } = given;
    if (!rate)
      return void sink.refuse("this e-obs output does not state its rate. Give the tag's rate per axis with --rate.");
    const axes = given.axes ?? options.axes ?? this.assumeAxes('XYZ');
    const counts = countsIn(cells);
    if (time === undefined) sink.skip(`line ${line} has no date and time that can be read`);
    else if (!(rate >= 0.1 && rate <= 1e5) || !EOBS_AXES.some((known) => known === axes))
      sink.skip(`line ${line} has ${excerpt(`${axes} at ${rate}`)} for its axes and rate`);
    else if (!counts) sink.skip(`line ${line} has a value that is not a count from 0 to 4095`);
    else if (counts.length % axes.length !== 0)
      sink.skip(`line ${line} has ${counts.length} values, which do not fit the axes ${axes}: see --axes`);
    else {
      // The decoder names its files after the tag, as in tag1234_acc.txt.
      const digits = /^\d+$/.exec(sensor ?? '')?.[0] ?? /(?:tag|logger)\D?(\d+)/i.exec(sensor ?? options.name)?.[1];
      this.bursts.add({ sensor, tag: options.tag ?? (digits ? Number(digits) : undefined), time, rate, axes, counts });
    }
  }
}

const SIMULATED = { tag: 5000, start: Date.UTC(2026, 0, 1, 20), rate: 25, seconds: 4 };

/** Tags 5001, 5002, ... recording one burst after another. */
function* movebank(motions: Motion[]): Iterable<Transmission> {
  const { tag, start, rate, seconds } = SIMULATED;
  const names = 'tag-serial-number,start-timestamp,acceleration-sampling-frequency-per-axis,acceleration-axes';
  yield { time: 0, bytes: Buffer.from(`key-bin-checksum,${names},accelerations-raw\n`) };
  for (let time = 0; ; time += seconds) {
    const date = new Date(start + 1000 * time).toISOString().replace('T', ' ').slice(0, -1);
    for (const [i, motion] of motions.entries()) {
      const values = Array.from({ length: rate * seconds }, (_, n) => motion(time + n / rate).slice(0, 3)).flat();
      const counts = values.map((g) => clamp(Math.round(2048 + 512 * g), 0, 4095));
      yield { time, bytes: Buffer.from(`0,${tag + 1 + i},${date},${rate},XYZ,${counts.join(' ')}\n`) };
    }
  }
}

export const eobs: Format = {
  description: 'e-obs decoder output, or a Movebank file',
  detect: (head) =>
    linesIn(head).some(
      (line) =>
        readHeader(line) ||
        COLUMN_LINE.test(line) ||
        SPECTRUM_LINE.test(line) ||
        (BURST_LINE.test(line) && /\d:\d/.test(line)),
    ),
  decoder: (sink, options) => new Eobs(sink, options),
  firstId: SIMULATED.tag + 1,
  simulators: { movebank },
};
