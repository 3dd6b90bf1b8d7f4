import { excerpt } from '../../../base/problem.ts';
import type { Seconds } from '../../../base/units.ts';
import type { Reading } from '../../sample.ts';
import { MAX_SENSORS } from '../../tally.ts';
import { NumberReader, nameIn } from '../text/cells.ts';
import { DateReader } from '../text/dates.ts';
import { PlainLine } from '../text/plain-line.ts';
import type { Clock } from './clock.ts';
import type { Column } from './column.ts';
import type { Survey } from './preview.ts';
import type { SensorColumns } from './sensors.ts';
import type { Triple } from './vectors.ts';

export interface Layout {
  sensors: SensorColumns[];
  clock: Clock;
  /** The column that tells whose each row is, and the value there that stands for the file's own name. */
  naming: { column?: Column; alone?: string };
}

export const axesOf = (sensors: SensorColumns[]): Column[] =>
  sensors
    .flatMap(({ accel, gravity, gyro }) => [accel, gravity, gyro].flatMap((triple) => triple?.columns ?? []))
    .filter((column) => column !== undefined);

function copy(triple: Triple | undefined, numbers: Float64Array, values: number[], first: number): void {
  for (let axis = 0; triple && axis < 3; axis++) {
    const column = triple.columns[axis];
    if (column) values[first + axis] = numbers[column.index];
  }
}

/** Turns the rows under one header into readings. */
export class Rows {
  private readonly numbers = new NumberReader();
  private readonly dates: DateReader;
  /** For a table without times: the rows so far of each sensor. */
  private readonly counts = new Map<string | undefined, number>();
  private readonly axes: Column[];
  /** The number of cells up to the last named one. */
  private readonly width: number;
  /** A row that ends before this was cut off. Some writers leave out the empty cells after it. */
  private readonly needed: number;
  private readonly plain: PlainLine;

  constructor(
    private readonly layout: Layout,
    private readonly survey: Survey,
  ) {
    const { sensors, clock, naming } = layout;
    this.axes = axesOf(sensors);
    this.width = survey.columns.findLastIndex(({ title }) => title) + 1;
    this.needed = Math.max(...[clock.column, naming.column, ...this.axes].map((column) => column?.index ?? 0)) + 1;
    this.plain = new PlainLine(survey.delimiter, this.width, naming.column?.index);
    this.dates = new DateReader(survey.options, survey.sink);
  }

  /** Passes on a row of plain numbers, as most are. Returns false for any other. */
  takePlain(line: string, bytes?: Buffer, start?: number): boolean {
    const { plain } = this;
    const { clock, naming } = this.layout;
    if (!this.numbers.hasPoints || this.survey.delimiter === ' ' || !plain.read(line, bytes, start)) return false;
    const time = clock.column && plain.numbers[clock.column.index] * clock.tick;
    if (Number.isNaN(time) || (naming.column && plain.name === '')) return false;
    this.emit(plain.name, time);
    return true;
  }

  /** Passes a row on, or tells why not. */
  take(cells: string[]): string | undefined {
    const { sensors, clock, naming } = this.layout;
    const { numbers } = this.plain;
    if (cells.length < this.needed || cells.findLastIndex(Boolean) >= this.survey.columns.length)
      return `has ${cells.length} cells for ${this.width} columns`;
    for (const { index, title } of this.axes) {
      const value = this.numbers.read(cells[index]);
      if (value === undefined) return `has ${excerpt(cells[index])} for ${title.toLowerCase()}, not a number`;
      numbers[index] = value;
    }
    // A further column may hold remarks, so text there does not spoil the row.
    for (const { extras } of sensors)
      for (const { index } of extras) numbers[index] = this.numbers.read(cells[index] ?? '') ?? Number.NaN;
    const id = naming.column ? nameIn(cells[naming.column.index]) : '';
    if (naming.column && id === '' && naming.alone !== '') return 'names no sensor';
    const cell = clock.column && cells[clock.column.index];
    const time = cell === undefined ? undefined : this.timeIn(cell);
    if (Number.isNaN(time)) return `has ${excerpt(cell ?? '')} for time, not seconds`;
    this.emit(id, time);
    return undefined;
  }

  private emit(id: string, written: Seconds | undefined): void {
    const { sensors, clock, naming } = this.layout;
    const { sink, title, isKept } = this.survey;
    const { numbers } = this.plain;
    const device = naming.column && id !== naming.alone ? id : title.tag;
    let time: Seconds | undefined | null = null;
    for (const { name, accel, gravity, gravityFactor, gyro, part, claims, extras: further } of sensors) {
      const values = [Number.NaN, Number.NaN, Number.NaN, Number.NaN, Number.NaN, Number.NaN];
      copy(accel, numbers, values, 0);
      copy(gyro, numbers, values, 3);
      for (let axis = 0; gravity && axis < 3; axis++)
        values[axis] += gravityFactor * numbers[gravity.columns[axis]?.index ?? -1];
      const extras = further.length > 0 ? this.extrasIn(further) : undefined;
      // A time with no values is a note under the table, or the row of another instrument.
      if (!isKept && !extras && values.every(Number.isNaN)) continue;
      if (time === null) time = written === undefined ? this.countedTime(device) : (clock.unwrap?.(written) ?? written);
      sink.row(name && device ? `${device}.${name}` : (name ?? device), time, { values, extras, part, claims });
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
