import { excerpt } from '../../../problem.ts';
import type { Seconds } from '../../../units.ts';
import type { Reading } from '../../sample.ts';
import { MAX_SENSORS } from '../../tally.ts';
import { NumberReader, nameIn } from '../../text/cells.ts';
import { DateReader } from '../../text/dates.ts';
import { ArrivalClock } from '../../timing/arrival-clock.ts';
import type { DecoderSink } from '../format.ts';
import type { Header, TableOptions, Triple } from './header.ts';
import type { Preamble } from './preamble.ts';

/** Turns the rows under one header into readings. */
export class Rows {
  private readonly numbers = new NumberReader();
  private readonly dates: DateReader;
  /** For a table without times. */
  private readonly clocks = new Map<string | undefined, { rows: number; arrivals: ArrivalClock }>();
  /** A row that ends before this was cut off. Some writers leave out the empty cells after it. */
  private readonly needed: number;
  private readonly part: Reading['part'];

  constructor(
    readonly header: Header,
    private readonly preamble: Preamble,
    private readonly sink: DecoderSink,
    private readonly options: TableOptions,
  ) {
    const { times, sensor, accel, gravity, gyro } = header;
    const columns = [times[0]?.column, sensor, ...[accel, gravity, gyro].flatMap((triple) => triple?.columns ?? [])];
    this.needed = Math.max(...columns.map((column) => column?.index ?? 0)) + 1;
    this.dates = new DateReader(options, sink);
    this.part = gravity || (accel?.vector !== 'linear' && accel?.vector !== 'gravity') ? undefined : accel.vector;
  }

  /** Passes a row on, or tells why not. */
  take(cells: string[]): string | undefined {
    const { header } = this;
    if (
      cells.length < this.needed ||
      (cells.length > header.width && cells.findLastIndex(Boolean) >= header.columns.length)
    )
      return `has ${cells.length} cells for ${header.width} columns`;
    const values = [Number.NaN, Number.NaN, Number.NaN, Number.NaN, Number.NaN, Number.NaN];
    const problem =
      this.read(header.accel, cells, values, 0) ??
      this.read(header.gravity, cells, values, 0) ??
      this.read(header.gyro, cells, values, 3);
    if (problem) return problem;
    const sensor = header.sensor ? nameIn(cells[header.sensor.index]) : this.preamble.tag;
    if (sensor === '') return 'names no sensor';
    const time = header.times.length > 0 ? this.timeIn(cells) : this.countedTime(sensor);
    if (Number.isNaN(time)) return `has ${excerpt(cells[header.times[0]?.column.index] ?? '')} for time, not seconds`;
    this.sink.row(sensor, time, { values, extras: this.extrasIn(cells), part: this.part });
    return undefined;
  }

  private read(triple: Triple | undefined, cells: string[], values: number[], first: number): string | undefined {
    for (let axis = 0; triple && axis < 3; axis++) {
      const column = triple.columns[axis];
      if (!column) continue;
      const value = this.numbers.read(cells[column.index]);
      if (value === undefined)
        return `has ${excerpt(cells[column.index])} for ${column.title.toLowerCase()}, not a number`;
      const scaled = value * (triple.factor ?? Number.NaN);
      if (Math.abs(scaled) === Infinity) return `has ${excerpt(cells[column.index])}, which is too large`;
      values[first + axis] = triple === this.header.gravity ? values[first + axis] + scaled : scaled;
    }
    return undefined;
  }

  private timeIn(cells: string[]): Seconds {
    const [{ column, factor = 1 }] = this.header.times;
    const cell = cells[column.index];
    const time =
      (cell.includes(':') ? this.dates.read(cell) : (this.numbers.read(cell) ?? Number.NaN) * factor) ?? Number.NaN;
    return column.key === 'sampletimefine' && !Number.isNaN(time) ? this.preamble.wallTime(time) : time;
  }

  private countedTime(sensor: string | undefined): Seconds {
    const clock = this.clocks.get(sensor) ?? { rows: 0, arrivals: new ArrivalClock() };
    if (this.clocks.size < MAX_SENSORS) this.clocks.set(sensor, clock);
    const { rate } = this.options;
    return rate ? clock.rows++ / rate : clock.arrivals.timeOf(this.sink.arrival ?? Number.NaN);
  }

  /** A further column may hold remarks, so text there does not spoil the row. */
  private extrasIn(cells: string[]): Reading['extras'] {
    let extras: Reading['extras'];
    for (const { name, index, factor } of this.header.extras) {
      const value = this.numbers.read(cells[index] ?? '');
      if (value === undefined || Number.isNaN(value)) continue;
      extras ??= {};
      extras[name] = value * factor;
    }
    return extras;
  }
}
