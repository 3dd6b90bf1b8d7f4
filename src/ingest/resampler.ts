import { type Frame, type Hertz, INSTANT, type Seconds } from '../base/units.ts';
import { Decimator } from './decimator.ts';
import { AXES } from './sample.ts';

/** Limits beyond any wearable sensor's range, in g and deg/s. A larger value is an error, and is treated as missing. */
export const VALUE_LIMITS = [1e3, 1e3, 1e3, 1e5, 1e5, 1e5];
/** A slow sensor's normal interval does not count as a gap, up to this length. */
const SLOWEST_PERIOD: Seconds = 0.5;

export interface GridListener {
  /** Receives each sample, with invalid values replaced, before any frame that it completes. */
  sample?(values: Float64Array, interval: Seconds, continues: boolean): void;
  /**
   * Called after `sample` for each frame whose time has now been reached. For a fast sensor, `frame` follows only when
   * the low-pass filter has seen a few frames more.
   * @param share The frame's position between the previous sample (0) and this one (1).
   */
  reach?(frame: Frame, share: number): void;
  /** The values are only valid during the call. `continues` is false for the first frame after a gap. */
  frame(frame: Frame, values: Float64Array, continues: boolean): void;
}

/** A sensor this much faster than the frame rate is filtered first. Its rate is the mean over this many intervals. */
const FASTER = 1.15;
const INTERVALS = 64;
const MAX_FACTOR = 64;

/**
 * Resamples one sensor onto the frame grid. Short gaps are interpolated linearly, and long ones are left empty. A fast
 * sensor is resampled to a finer grid and low-pass filtered, so that vibration does not alias into movement.
 */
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
  /** The time between the last two samples. */
  interval: Seconds = 0;
  private meanInterval: Seconds = 0;
  private intervals = 0;
  private decimator: Decimator | undefined;
  /** The next point of the grid, which is finer than the frames where there is a decimator. */
  private next = 0;
  private lastFrame: Frame = -1;
  private unbroken = false;

  constructor(
    private readonly rate: Hertz,
    public maxGap: Seconds,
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
    const maxInterval = Math.max(this.maxGap, 1.5 * Math.min(this.interval, SLOWEST_PERIOD));
    this.continues = !cut && interval <= maxInterval + INSTANT;
    this.interval = Number.isFinite(interval) ? interval : 0;
    this.store(time, values, this.continues ? maxInterval : 0);

    if (this.continues) this.chooseGrid(interval, from);
    else this.end();
    this.listener.sample?.(this.values, this.interval, this.continues);
    const { decimator } = this;
    const factor = decimator?.factor ?? 1;
    const rate = this.rate * factor;
    if (!this.continues) this.next = Math.max(0, Math.ceil((time - INSTANT) * rate));
    for (; this.next / rate <= time + INSTANT; this.next++) {
      const at = this.next / rate;
      const share = at >= time - INSTANT ? 1 : (at - from) / interval;
      const values = share === 1 ? this.values : this.interpolate(share);
      if (factor === 1 || this.next % factor === 0) this.listener.reach?.(this.next / factor, share);
      if (decimator) decimator.push(this.next, values);
      else this.emit(this.next, values);
    }
    return true;
  }

  /** Ends a continuous run of samples, and emits any frames that the filter still holds. */
  end(): void {
    this.decimator?.flush();
    this.unbroken = false;
  }

  private readonly emit = (frame: Frame, values: Float64Array): void => {
    if (frame <= this.lastFrame) return;
    this.listener.frame(frame, values, this.unbroken && frame === this.lastFrame + 1);
    this.lastFrame = frame;
    this.unbroken = true;
  };

  private chooseGrid(interval: Seconds, from: Seconds): void {
    this.intervals = Math.min(this.intervals + 1, INTERVALS);
    // The interval is capped, so that a lost packet is not mistaken for a lower rate.
    const usual = this.intervals < INTERVALS ? interval : Math.min(interval, 4 * this.meanInterval);
    this.meanInterval += (usual - this.meanInterval) / this.intervals;
    const ratio = 1 / (this.meanInterval * this.rate);
    const factor = this.decimator?.factor ?? 1;
    const suits = factor === 1 ? ratio < FASTER : ratio > 1.05 && (ratio < 0.75 * factor || factor === MAX_FACTOR);
    if (suits) return;
    // The grid runs at twice the sensor's rate, so that the corners of the linear interpolation do not alias either.
    const wanted = ratio < FASTER ? 1 : Math.min(Math.ceil(2 * ratio - 0.1), MAX_FACTOR);
    this.decimator?.flush();
    this.decimator = wanted > 1 ? new Decimator(wanted, this.emit) : undefined;
    this.next = Math.max(0, Math.floor((from + INSTANT) * this.rate * wanted) + 1);
  }

  private store(time: Seconds, values: readonly number[], hold: Seconds): void {
    const { values: before, before: current } = this;
    for (let axis = 0; axis < AXES.length; axis++) {
      const isValid = Math.abs(values[axis]) <= VALUE_LIMITS[axis];
      if (isValid) this.seenAt[axis] = time;
      current[axis] = isValid ? values[axis] : time - this.seenAt[axis] <= hold ? before[axis] : Number.NaN;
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
