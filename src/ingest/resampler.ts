import { type Frame, type Hertz, INSTANT, type Seconds } from '../units.ts';
import { AXES } from './sample.ts';

/** Beyond any wearable sensor's range, in g and deg/s: such a value is a fault, and is treated as missing. */
const ABSURD = [1e3, 1e3, 1e3, 1e5, 1e5, 1e5];
/** A slow sensor's ordinary interval is no gap, up to this long. */
const SLOWEST_PERIOD: Seconds = 0.5;

export interface GridListener {
  /** The values are only valid during the call. A frame that does not follow the last one starts a new stretch. */
  frame(frame: Frame, values: Float64Array, continues: boolean): void;
}

/** Puts one sensor's samples on the frame grid. Short gaps are bridged by a line, and long ones left empty. */
export class Resampler {
  /** The time of the newest sample. */
  time: Seconds = -Infinity;
  /** The newest sample, with a briefly missing axis held at its last value. */
  values = new Float64Array(AXES.length).fill(Number.NaN);
  /** Whether the newest sample continues the one before. */
  continues = false;
  private before = new Float64Array(AXES.length).fill(Number.NaN);
  private readonly seenAt = new Float64Array(AXES.length).fill(-Infinity);
  private readonly between = new Float64Array(AXES.length);
  private interval: Seconds = 0;
  private next: Frame = 0;
  private unbroken = false;

  constructor(
    private readonly rate: Hertz,
    private readonly maxGap: Seconds,
    private readonly listener: GridListener,
  ) {}

  /**
   * Returns false, and does nothing, for a sample that is not newer than the last.
   * @param time From frame 0.
   */
  push(time: Seconds, values: readonly number[], cut = false): boolean {
    const from = this.time;
    const interval = time - from;
    if (!(interval > INSTANT)) return false;
    const reach = Math.max(this.maxGap, 1.5 * Math.min(this.interval, SLOWEST_PERIOD));
    this.continues = !cut && interval <= reach + INSTANT;
    this.interval = Number.isFinite(interval) ? interval : 0;
    this.store(time, values, this.continues ? reach : 0);

    if (!this.continues) {
      this.next = Math.max(this.next, Math.ceil((time - INSTANT) * this.rate));
      this.unbroken = false;
    }
    for (; this.next / this.rate <= time + INSTANT; this.next++) {
      const at = this.next / this.rate;
      const values = at >= time - INSTANT ? this.values : this.interpolate((at - from) / interval);
      this.listener.frame(this.next, values, this.unbroken);
      this.unbroken = true;
    }
    return true;
  }

  private store(time: Seconds, values: readonly number[], hold: Seconds): void {
    const { values: before, before: current } = this;
    for (let axis = 0; axis < AXES.length; axis++) {
      const isSound = Math.abs(values[axis]) <= ABSURD[axis];
      if (isSound) this.seenAt[axis] = time;
      current[axis] = isSound ? values[axis] : time - this.seenAt[axis] <= hold ? before[axis] : Number.NaN;
    }
    this.before = before;
    this.values = current;
    this.time = time;
  }

  private interpolate(share: number): Float64Array {
    const { before, values, between } = this;
    for (let axis = 0; axis < AXES.length; axis++) between[axis] = before[axis] + share * (values[axis] - before[axis]);
    return between;
  }
}
