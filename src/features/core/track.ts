import type { Frame, Seconds } from '../../base/units.ts';
import { SENSOR, SENSOR_FEATURES } from '../catalogue.ts';
import { magnitude } from '../math/mean.ts';
import { predominantAxis } from '../modules/activity/axis.ts';
import { Envelope } from '../modules/activity/envelope.ts';
import { Bearings } from '../modules/orientation/bearings.ts';
import { Bias } from '../modules/orientation/bias.ts';
import { StyleDescriptor } from '../modules/styles/descriptor.ts';
import { Reflexes } from '../reflex/reflexes.ts';
import { type FeaturesConfig, framesIn } from '../schema.ts';
import { Extras } from './extras.ts';
import type { SensorEntry, SensorPlace } from './layout.ts';
import { Outlines } from './outlines.ts';

const WIDTH = Object.keys(SENSOR_FEATURES).length;
/** Features that are 0 in stillness, and so fall to 0 when the sensor goes silent. The others become absent. */
const AT_REST = [SENSOR.variance, SENSOR.activity, SENSOR.level, SENSOR.jerk, SENSOR.online];

/** Below this level a sensor may be at rest. */
const CALM = 0.02;

/** One sensor's own features, worked out as its frames arrive and kept until the other sensors have caught up. */
export class Track implements SensorEntry {
  readonly more: Extras;
  readonly reflexes: Reflexes;
  readonly outlines: Outlines;
  readonly sketch: StyleDescriptor;
  /** Whether there are styles to sketch for. */
  isSketched = false;
  /** Once anyone has asked for the orientation. */
  bearings: Bearings | undefined;
  /** It is learnt even before that, as the rest before the show may be the only one. */
  private readonly bias = new Bias();
  private newest: Float64Array | undefined;
  /** The newest frame. */
  head: Frame = -Infinity;
  /** The strength of the hit that the newest sample showed, or 0. */
  hit = 0;
  private readonly envelope: Envelope;
  private readonly still: number;
  private axis = Number.NaN;
  private readonly rows: Float64Array;
  /** For each row, the frame in it, and how many frames in a row end there. */
  private readonly frames: Float64Array;
  private readonly streaks: Float64Array;
  /** A power of two, as a mask is much quicker than a remainder. */
  private readonly capacity: number;

  constructor(
    readonly id: string,
    config: FeaturesConfig,
    public index = 0,
  ) {
    const { method, windowMs, maxMs, stepMs } = config.lag;
    this.more = new Extras(id);
    this.reflexes = new Reflexes(config);
    this.envelope = new Envelope(config);
    this.still = config.activity.stillBelow;
    const waiting = config.maxWaitMs + 1000;
    this.outlines = new Outlines(config.rate, framesIn(maxMs + stepMs + waiting, config));
    this.sketch = new StyleDescriptor(config.rate, 1 + waiting / 1000);
    this.capacity = 2 ** Math.ceil(Math.log2(framesIn((method === 'window' ? windowMs : 0) + waiting, config)));
    this.rows = new Float64Array(this.capacity * WIDTH).fill(Number.NaN);
    this.frames = new Float64Array(this.capacity).fill(-1);
    this.streaks = new Float64Array(this.capacity);
  }

  get extras(): readonly string[] {
    return this.more.names;
  }

  sample(values: Float64Array, interval: Seconds, continues: boolean): void {
    this.hit = this.reflexes.push(values, interval, continues);
    this.bias.push(values, interval, continues && this.reflexes.level < CALM);
    this.bearings?.sample(values, this.bias.value, interval, continues);
    this.newest = values;
  }

  /** Keeps the orientation from the newest sample on. */
  orient(): Bearings {
    if (this.bearings) return this.bearings;
    this.bearings = new Bearings(this.capacity);
    if (this.newest) this.bearings.sample(this.newest, this.bias.value, 0, false);
    if (this.head >= 0) this.bearings.frame(this.head);
    return this.bearings;
  }

  /** Takes the six axes at the next frame. */
  frame(frame: Frame, axes: Float64Array, continues: boolean): void {
    const { rows, reflexes } = this;
    const row = frame & (this.capacity - 1);
    const at = row * WIDTH;
    this.streaks[row] = continues ? this.streakAt(frame - 1) + 1 : 1;
    this.frames[row] = frame;
    this.head = frame;
    for (let axis = 0; axis < 6; axis++) rows[at + SENSOR.ax + axis] = axes[axis];
    rows[at + SENSOR.accel] = magnitude(axes, 0);
    rows[at + SENSOR.gyro] = magnitude(axes, 3);
    rows[at + SENSOR.online] = 1;
    this.envelope.update(rows, at, continues);
    this.axis = predominantAxis(rows, at + SENSOR['profile/ax'], this.axis, this.still);
    rows[at + SENSOR.axis] = this.axis;
    rows[at + SENSOR.level] = reflexes.level;
    rows[at + SENSOR.jerk] = reflexes.jerk;
    rows[at + SENSOR.pitch] = reflexes.tilt.pitch;
    rows[at + SENSOR.roll] = reflexes.tilt.roll;
    this.outlines.push(frame, axes, reflexes.tilt, continues);
    this.bearings?.frame(frame);
    if (this.isSketched) this.sketch.frame(frame, axes, continues);
  }

  /** How many frames without a break end at this one: 0 if the sensor has nothing for it. */
  streakAt(frame: Frame): number {
    const row = frame & (this.capacity - 1);
    return frame >= 0 && this.frames[row] === frame ? this.streaks[row] : 0;
  }

  /** 0 if the sensor has nothing for the frame. */
  valueAt(offset: number, frame: Frame): number {
    const row = frame & (this.capacity - 1);
    return this.frames[row] === frame ? this.rows[row * WIDTH + offset] : 0;
  }

  /**
   * Copies one column over the frames that end at `last`, with 0 for any that the sensor lacks.
   * @returns Whether it has them all, without a break.
   */
  history(offset: number, last: Frame, into: Float64Array): boolean {
    const { rows, frames, capacity } = this;
    const first = last - into.length + 1;
    let row = first & (capacity - 1);
    for (let i = 0; i < into.length; i++, row = row + 1 === capacity ? 0 : row + 1)
      into[i] = frames[row] === first + i && first + i >= 0 ? rows[row * WIDTH + offset] : 0;
    return this.streakAt(last) >= into.length && this.streakAt(first) > 0;
  }

  /** Writes a frame that the sensor has into its place in a table. */
  show(frame: Frame, table: Float64Array, place: SensorPlace): void {
    const { slot, extraSlot } = place;
    const { rows } = this;
    const at = (frame & (this.capacity - 1)) * WIDTH;
    for (let i = 0; i < WIDTH; i++) table[slot + i] = rows[at + i];
    const { values } = this.more;
    for (let i = 0; i < place.extras; i++) table[extraSlot + i] = values[i];
    this.bearings?.show(frame, table, place);
  }

  showAtRest(table: Float64Array, place: SensorPlace): void {
    const { slot, extraSlot } = place;
    this.bearings?.show(-1, table, place);
    for (let axis = 0; axis < 6; axis++) {
      const profile = slot + SENSOR['profile/ax'] + axis;
      table[profile] = Number.isNaN(table[profile]) ? Number.NaN : 0;
    }
    table.fill(Number.NaN, slot, slot + SENSOR['profile/ax']);
    table.fill(Number.NaN, slot + SENSOR['profile/gz'] + 1, extraSlot + place.extras);
    for (const offset of AT_REST) table[slot + offset] = 0;
  }
}
