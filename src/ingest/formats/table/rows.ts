import { excerpt } from '../../../base/problem.ts';
import type { Seconds } from '../../../base/units.ts';
import type { Reading } from '../../sample.ts';
import { MAX_SENSORS } from '../../tally.ts';
import { NumberReader, nameIn } from '../text/cells.ts';
import { DateReader } from '../text/dates.ts';
import { PlainLine } from '../text/plain-line.ts';
import type { TableClock } from './clock.ts';
import type { Column } from './column.ts';
import type { TablePreview } from './preview.ts';
import type { SensorColumns } from './sensors.ts';
import type { Triple } from './vectors.ts';

export interface TableLayout {
  sensors: SensorColumns[];
  clock: TableClock;
  /** The column that identifies each row's sensor. Rows with the value `alone` there are named after the file. */
  sensorColumn: { column?: Column; firstDevice?: string };
}

export const axesOf = (sensors: SensorColumns[]): Column[] =>
  sensors
    .flatMap(({ accel, gravity, gyro }) => [accel, gravity, gyro].flatMap((triple) => triple?.columns ?? []))
    .filter((column) => column !== undefined);

function copy(
  triple: Triple | undefined,
  factors: number[],
  numbers: Float64Array,
  values: number[],
  first: number,
): void {
  for (let axis = 0; triple && axis < 3; axis++) {
    const column = triple.columns[axis];
    if (column) values[first + axis] = numbers[column.index] * factors[axis];
  }
}

/** Turns the rows under one header into readings. */
export class RowReader {
  private readonly numbers = new NumberReader();
  private readonly dates: DateReader;
  /** For a table without times: the number of rows read for each sensor. */
  private readonly counts = new Map<string | undefined, number>();
  /** The columns that must hold numbers. */
  private readonly axes: Column[];
  /** The number of cells up to the last named one. */
  private readonly width: number;
  /** A row with fewer cells than this was cut off. Some programs omit the empty cells that follow. */
  private readonly needed: number;
  private readonly plain: PlainLine;

  constructor(
    private readonly layout: TableLayout,
    private readonly preview: TablePreview,
  ) {
    const { sensors, clock, sensorColumn } = layout;
    this.axes = [...axesOf(sensors), ...(clock.ownColumns?.filter((column) => column !== undefined) ?? [])];
    this.width = preview.columns.findLastIndex(({ title }) => title) + 1;
    this.needed =
      Math.max(...[clock.column, sensorColumn.column, ...this.axes].map((column) => column?.index ?? 0)) + 1;
    this.plain = new PlainLine(preview.delimiter, this.width, sensorColumn.column?.index);
    this.dates = new DateReader(preview.options, preview.sink);
  }

  /** The fast path, for a row of plain decimals. Returns false if the row must go through `take` instead. */
  takePlain(line: string, bytes?: Buffer, start?: number): boolean {
    const { plain } = this;
    const { clock, sensorColumn } = this.layout;
    if (!this.numbers.hasPoints || this.preview.delimiter === ' ' || !plain.read(line, bytes, start)) return false;
    const time = clock.column && plain.numbers[clock.column.index] * clock.tick;
    if (Number.isNaN(time) || (sensorColumn.column && plain.name === '')) return false;
    this.emit(plain.name, time);
    return true;
  }

  /** Passes a row to the sink. Returns the reason if the row cannot be used. */
  take(cells: string[]): string | undefined {
    const { sensors, clock, sensorColumn } = this.layout;
    const { numbers } = this.plain;
    if (cells.length < this.needed || cells.findLastIndex(Boolean) >= this.preview.columns.length)
      return `has ${cells.length} cells for ${this.width} columns`;
    for (const { index, title } of this.axes) {
      const value = this.numbers.read(cells[index]);
      if (value === undefined) return `has ${excerpt(cells[index])} for ${title.toLowerCase()}, not a number`;
      numbers[index] = value;
    }
    // An extra column may hold remarks, so text in it does not invalidate the row.
    for (const { extras } of sensors)
      for (const { index } of extras) numbers[index] = this.numbers.read(cells[index] ?? '') ?? Number.NaN;
    const id = sensorColumn.column ? nameIn(cells[sensorColumn.column.index]) : '';
    if (sensorColumn.column && id === '' && sensorColumn.firstDevice !== '') return 'names no sensor';
    const cell = clock.column && cells[clock.column.index];
    const time = cell === undefined ? undefined : this.timeIn(cell);
    // Where each vector has its own times, the slower ones run out before the table ends.
    if (Number.isNaN(time) && !clock.ownColumns) return `has ${excerpt(cell ?? '')} for time, not seconds`;
    this.emit(id, time);
    return undefined;
  }

  private emit(id: string, written: Seconds | undefined): void {
    const { sensors, clock, sensorColumn } = this.layout;
    const { sink, preamble, isTuttiRecording } = this.preview;
    const { numbers } = this.plain;
    const device = sensorColumn.column && id !== sensorColumn.firstDevice ? id : preamble.tag;
    let time: Seconds | undefined | null = null;
    for (let i = 0; i < sensors.length; i++) {
      const { name, accel, gravity, gyro, factors, part, units, extras: extraColumns } = sensors[i];
      const values = [Number.NaN, Number.NaN, Number.NaN, Number.NaN, Number.NaN, Number.NaN];
      copy(accel, factors.accel, numbers, values, 0);
      copy(gyro, factors.gyro, numbers, values, 3);
      for (let axis = 0; gravity && axis < 3; axis++)
        values[axis] += factors.gravity[axis] * numbers[gravity.columns[axis]?.index ?? -1];
      const extras = extraColumns.length > 0 ? this.extrasIn(extraColumns) : undefined;
      // A row with a time and no values is a note under the table, or belongs to another instrument.
      if (!isTuttiRecording && !extras && values.every(Number.isNaN)) continue;
      if (time === null) time = written === undefined ? this.countedTime(device) : (clock.unwrap?.(written) ?? written);
      const ownColumn = clock.ownColumns?.[i];
      const own: Seconds | undefined = ownColumn ? numbers[ownColumn.index] * clock.tick : time;
      // A vector that has not started yet, or has run out, is blank or padded with zeros.
      if (clock.ownColumns && (Number.isNaN(own) || (own === 0 && !values.some(Boolean)))) continue;
      const stamp = own === undefined ? own : own + (clock.start ?? 0);
      sink.row(name && device ? `${device}.${name}` : (name ?? device), stamp, { values, extras, part, units });
    }
  }

  private timeIn(cell: string): Seconds {
    if (cell.includes(':')) return this.dates.read(cell) ?? Number.NaN;
    return (this.numbers.read(cell) ?? Number.NaN) * this.layout.clock.tick;
  }

  private countedTime(device: string | undefined): Seconds | undefined {
    const { rate } = this.layout.clock;
    const count = this.counts.get(device) ?? 0;
    if (count > 0 || this.counts.size < MAX_SENSORS) this.counts.set(device, count + 1);
    return rate && count / rate;
  }

  private extrasIn(columns: SensorColumns['extras']): Reading['extras'] {
    let extras: Reading['extras'];
    for (const { name, index, factor } of columns) {
      const value = this.plain.numbers[index];
      if (Number.isNaN(value)) continue;
      extras ??= {};
      extras[name] = value * factor;
    }
    return extras;
  }
}
