import type { Frame } from '../units.ts';
import { SENSOR, SENSOR_FEATURES } from './catalogue.ts';
import { Envelope } from './envelope.ts';
import { Extras } from './extras.ts';
import type { SensorEntry, SensorPlace } from './layout.ts';
import { magnitude } from './mean.ts';
import { type FeaturesConfig, framesIn } from './schema.ts';

const WIDTH = Object.keys(SENSOR_FEATURES).length;
/** Features that are 0 in stillness, and so fall to 0 when the sensor goes silent. The others become absent. */
const AT_REST = [SENSOR.variance, SENSOR.activity, SENSOR.online];

/** One sensor's own features, worked out as its frames arrive and kept until the other sensors have caught up. */
export class Track implements SensorEntry {
  readonly more: Extras;
  /** The newest frame. */
  head: Frame = -Infinity;
  private readonly envelope: Envelope;
  private readonly rows: Float64Array;
  /** For each row, the frame in it, and how many frames in a row end there. */
  private readonly frames: Float64Array;
  private readonly streaks: Float64Array;
  private readonly capacity: number;

  constructor(
    readonly id: string,
    config: FeaturesConfig,
  ) {
    this.more = new Extras(id);
    this.envelope = new Envelope(config);
    this.capacity = framesIn(config.lag.windowMs + config.maxWaitMs + 1000, config);
    this.rows = new Float64Array(this.capacity * WIDTH);
    this.frames = new Float64Array(this.capacity).fill(-1);
    this.streaks = new Float64Array(this.capacity);
  }

  /** Takes the six axes at the next frame. */
  frame(frame: Frame, axes: Float64Array, continues: boolean): void {
    const { rows } = this;
    const row = frame % this.capacity;
    const at = row * WIDTH;
    this.streaks[row] = continues ? this.streakAt(frame - 1) + 1 : 1;
    this.frames[row] = frame;
    this.head = frame;
    rows.set(axes, at + SENSOR.ax);
    rows[at + SENSOR.accel] = magnitude(axes, 0);
    rows[at + SENSOR.gyro] = magnitude(axes, 3);
    rows[at + SENSOR.online] = 1;
    this.envelope.update(rows, at, continues);
  }

  get extras(): readonly string[] {
    return this.more.names;
  }

  /** How many frames without a break end at this one: 0 if the sensor has nothing for it. */
  streakAt(frame: Frame): number {
    const row = frame % this.capacity;
    return frame >= 0 && this.frames[row] === frame ? this.streaks[row] : 0;
  }

  /** Copies one feature over the `length` frames that end at `last`. Returns false if the sensor has not all of them. */
  history(offset: number, last: Frame, length: number, into: Float64Array): boolean {
    const { rows, capacity } = this;
    const first = last - length + 1;
    if (this.streakAt(last) < length || this.streakAt(first) === 0) return false;
    for (let i = 0, row = first % capacity; i < length; i++, row = row + 1 === capacity ? 0 : row + 1)
      into[i] = rows[row * WIDTH + offset];
    return true;
  }

  /** Writes a frame that the sensor has into its place in a table. */
  show(frame: Frame, table: Float64Array, { slot, extraSlot }: SensorPlace): void {
    const at = (frame % this.capacity) * WIDTH;
    for (let i = 0; i < WIDTH; i++) table[slot + i] = this.rows[at + i];
    const { values } = this.more;
    for (let i = 0; i < values.length; i++) table[extraSlot + i] = values[i];
  }

  showAtRest(table: Float64Array, { slot, extraSlot }: SensorPlace): void {
    for (let axis = 0; axis < 6; axis++) {
      const profile = slot + SENSOR['profile/ax'] + axis;
      table[profile] = Number.isNaN(table[profile]) ? Number.NaN : 0;
    }
    table.fill(Number.NaN, slot, slot + SENSOR['profile/ax']);
    table.fill(Number.NaN, slot + SENSOR['profile/gz'] + 1, extraSlot + this.extras.length);
    for (const offset of AT_REST) table[slot + offset] = 0;
  }
}
