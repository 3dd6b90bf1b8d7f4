import { excerpt } from '../../problem.ts';
import { AXES, type Reading } from '../sample.ts';
import { DELIMITERS, NumberReader, splitCells } from '../text/cells.ts';
import { type LineListener, LineReader } from '../text/lines.ts';
import type { Decoder, DecoderSink, Format } from './format.ts';
import type { DecodeOptions } from './options.ts';

const MAX_EXTRAS = 64;

/** Where each column stands; -1 for one that the table lacks. */
interface Header {
  delimiter: string;
  /** The number of cells up to the last named one. */
  width: number;
  names: string[];
  time: number;
  sensor: number;
  axes: number[];
  extras: number[];
}

function readHeader(line: string): Header | undefined {
  for (const delimiter of DELIMITERS) {
    const names = splitCells(line, delimiter).map((name) => name.toLowerCase());
    const axes = AXES.map((axis) => names.indexOf(axis));
    if (names.length < 2 || axes.every((column) => column < 0)) continue;
    const [time, sensor] = [names.indexOf('time'), names.indexOf('sensor')];
    const known = [time, sensor, ...axes];
    const extras = names.flatMap((name, column) => (name && !known.includes(column) ? [column] : []));
    const width = names.findLastIndex(Boolean) + 1;
    return { delimiter, width, names, time, sensor, axes, extras: extras.slice(0, MAX_EXTRAS) };
  }
  return undefined;
}

/** Why the rows under this header cannot be read. */
function flaw({ names, time }: Header, { rate }: DecodeOptions): string | undefined {
  const twice = names.find((name, column) => name && names.indexOf(name) !== column);
  if (twice) return `names the column ${excerpt(twice)} twice. Remove or rename one`;
  if (time < 0 && !rate) return 'has no "time" column. Name it so, or give the sample rate with --rate';
  return undefined;
}

class TableRows implements LineListener {
  private header: Header | undefined;
  private readonly numbers = new NumberReader();
  /** For a table without times: how many rows each sensor has had. */
  private readonly rows = new Map<string | undefined, number>();

  constructor(
    private readonly sink: DecoderSink,
    private readonly options: DecodeOptions,
  ) {}

  skip(reason: string): void {
    this.sink.skip(reason);
  }

  note(message: string): void {
    this.sink.note(message);
  }

  line(text: string, number: number): void {
    // Whatever stands above the first header is a title.
    const problem = this.header && this.row(splitCells(text, this.header.delimiter), this.header);
    if (this.header && !problem) return;
    // A header may come again, where tables were joined end to end or a device started afresh.
    const header = readHeader(text);
    const reason = header ? flaw(header, this.options) : problem;
    if (header) this.header = reason ? undefined : header;
    if (reason && !text.startsWith('#')) this.sink.skip(`line ${number} ${reason}`);
  }

  /** Passes a row on, or tells why not. */
  private row(cells: string[], header: Header): string | undefined {
    if (!cells.some(Boolean)) return undefined;
    if (cells.length < header.width || cells.findLastIndex(Boolean) >= header.names.length) {
      // Some writers leave out trailing empty cells, but a row that ends before its axes do was cut off.
      const isCutOff = cells.length <= Math.max(header.time, header.sensor, ...header.axes);
      if (isCutOff || cells.length > header.width) return `has ${cells.length} cells for ${header.width} columns`;
    }
    const values: number[] = [];
    for (const column of header.axes) {
      const value = column < 0 ? Number.NaN : this.numbers.read(cells[column]);
      if (value === undefined) return `has ${excerpt(cells[column])} for ${header.names[column]}, not a number`;
      values.push(value);
    }
    const sensor = header.sensor < 0 ? undefined : cells[header.sensor];
    if (sensor === '') return 'names no sensor';
    const time = header.time < 0 ? this.countedTime(sensor) : this.numbers.read(cells[header.time]);
    if (time === undefined || Number.isNaN(time)) return `has ${excerpt(cells[header.time])} for time, not seconds`;
    this.sink.row(sensor, time, this.withExtras({ values }, cells, header));
    return undefined;
  }

  private countedTime(sensor: string | undefined): number {
    const count = this.rows.get(sensor) ?? 0;
    this.rows.set(sensor, count + 1);
    return count / (this.options.rate ?? Number.NaN);
  }

  /** A further column may hold remarks, so text there does not spoil the row. */
  private withExtras(reading: Reading, cells: string[], { extras, names }: Header): Reading {
    for (const column of extras) {
      const value = this.numbers.read(cells[column] ?? '');
      if (value === undefined || Number.isNaN(value)) continue;
      reading.extras ??= {};
      reading.extras[names[column]] = value;
    }
    return reading;
  }
}

export const table: Format = {
  description: 'sample table: time,sensor,ax,ay,az,gx,gy,gz',
  detect(head) {
    let found = false;
    const line = (text: string): void => {
      found ||= readHeader(text) !== undefined;
    };
    const reader = new LineReader({ line, skip: () => {}, note: () => {} });
    reader.write(head);
    reader.end();
    return found;
  },
  decoder: (sink, options): Decoder => new LineReader(new TableRows(sink, options)),
};
