import type { Frame, Seconds, Slot } from '../../base/units.ts';
import { copyRing, ringCapacity } from '../math/ring.ts';
import type { FeatureInfo } from './declaration.ts';
import type { Names } from './paths.ts';

/** A measurement that a device sends besides movement. Its newest value is held until the next. */
export interface Column {
  name: string;
  info: FeatureInfo;
  value: number;
  /** The end of its path, if that is not its name. */
  leaf?: string;
  names?: Names;
}

/** It is one object that is reused, because a number that is passed to many hooks is allocated anew for each. */
export interface SampleTiming {
  /** Since the previous sample. */
  interval: Seconds;
  /** False for the first sample, and for the first after a gap. */
  continues: boolean;
}

/** What a module does for one sensor. None of these hooks waits for another sensor. */
export interface SensorHooks {
  /**
   * Called for each sample, at the sensor's own rate.
   * @param axes `ax`, `ay` and `az` in g, then `gx`, `gy` and `gz` in deg/s. An axis that the sensor lacks is NaN.
   */
  sample?(axes: Float64Array, timing: SampleTiming): void;
  /**
   * Writes the features that `sample` computes, at `table[slot + offset]`. It is called for each frame whose time a sample
   * reaches, and with a share of 1 to bring the latest table up to the newest sample.
   * @param share The frame's position between the previous sample (0) and the newest (1).
   */
  write?(table: Float64Array, slot: Slot, share: number): void;
  /**
   * Called with the axes resampled to each frame, to write the features that are computed from those. For a sensor that
   * is faster than the frame rate, this is three frames after `write`, because its axes are low-pass filtered.
   */
  frame?(table: Float64Array, slot: Slot, axes: Float64Array, continues: boolean, frame: Frame): void;
  /** Called with a sample's further measurements, if it has any. */
  extras?(extras: Record<string, number>, interval: Seconds): void;
  /** Called last for each sample, with its time from frame 0. This is the place to emit an event. */
  afterSample?(time: Seconds): void;
  /** Called when the sensor's `historyFrames` has grown. */
  growHistory?(): void;
}

type Having<Hook extends keyof SensorHooks> = Required<Pick<SensorHooks, Hook>>;

/** One sensor's features for its recent frames, kept until the other sensors have caught up. */
export class SensorBuffer {
  /** The newest frame. */
  head: Frame = -Infinity;
  /** Whether the newest sample is later than the newest frame. */
  hasNewerSample = false;
  readonly columns: Column[] = [];
  /** How many frames are kept. It is a power of two. */
  capacity: number;
  private rows: Float64Array;
  /** For each row: its frame, and how many frames without a gap end there. */
  private frames: Float64Array;
  private streaks: Float64Array;
  /** The newest frame whose time a sample has reached, and whether the newest sample lies exactly on it. */
  private reached: Frame = -Infinity;
  private isSampleOnFrame = false;
  private readonly timing: SampleTiming = { interval: Number.NaN, continues: false };
  private hooks: readonly SensorHooks[] = [];
  private onSample: Having<'sample'>[] = [];
  private onWrite: Having<'write'>[] = [];
  private onFrame: Having<'frame'>[] = [];
  private onAfterSample: Having<'afterSample'>[] = [];

  /**
   * @param index Its position among the sensors, in the order of joining.
   * @param width The number of a sensor's features.
   * @param historyFrames How many frames back any module may read.
   */
  constructor(
    readonly id: string,
    public index: number,
    private readonly width: number,
    public historyFrames: number,
  ) {
    this.capacity = ringCapacity(historyFrames);
    this.rows = new Float64Array(this.capacity * width).fill(Number.NaN);
    this.frames = new Float64Array(this.capacity).fill(-1);
    this.streaks = new Float64Array(this.capacity);
  }

  /** Sets the running modules' hooks for this sensor, in the modules' order. */
  connect(hooks: readonly SensorHooks[]): void {
    const having = <Hook extends keyof SensorHooks>(hook: Hook): Having<Hook>[] =>
      hooks.filter((each) => each[hook]) as Having<Hook>[];
    this.hooks = hooks;
    this.onSample = having('sample');
    this.onWrite = having('write');
    this.onFrame = having('frame');
    this.onAfterSample = having('afterSample');
  }

  sample(axes: Float64Array, interval: Seconds, continues: boolean): void {
    const { onSample, timing } = this;
    timing.interval = interval;
    timing.continues = continues;
    this.isSampleOnFrame = false;
    for (let i = 0; i < onSample.length; i++) onSample[i].sample(axes, timing);
  }

  reach(frame: Frame, share: number): void {
    this.reached = frame;
    this.isSampleOnFrame = share === 1;
    this.write(this.rows, (frame & (this.capacity - 1)) * this.width, share);
  }

  frame(frame: Frame, axes: Float64Array, continues: boolean): void {
    const { onFrame, rows } = this;
    const row = frame & (this.capacity - 1);
    const slot = row * this.width;
    this.streaks[row] = continues ? this.streakAt(frame - 1) + 1 : 1;
    this.frames[row] = frame;
    this.head = frame;
    for (let i = 0; i < onFrame.length; i++) onFrame[i].frame(rows, slot, axes, continues, frame);
  }

  /** Call this after a sample and the frames that it completes. */
  endSample(time: Seconds, interval: Seconds, extras: Record<string, number> | undefined): void {
    const { onAfterSample } = this;
    this.hasNewerSample = !this.isSampleOnFrame || this.reached > this.head;
    if (extras) for (const hooks of this.hooks) hooks.extras?.(extras, interval);
    for (let i = 0; i < onAfterSample.length; i++) onAfterSample[i].afterSample(time);
  }

  /** Writes the features that are computed for each sample. By default they are those of the newest sample. */
  write(table: Float64Array, slot: Slot, share = 1): void {
    const { onWrite } = this;
    for (let i = 0; i < onWrite.length; i++) onWrite[i].write(table, slot, share);
  }

  /** Keeps at least this many frames from now on, without losing any. */
  growHistory(frames: number): void {
    if (frames <= this.historyFrames) return;
    const { width, head } = this;
    const capacity = ringCapacity(frames);
    this.historyFrames = frames;
    this.capacity = capacity;
    this.rows = copyRing(this.rows, new Float64Array(capacity * width).fill(Number.NaN), width, this.reached);
    this.frames = copyRing(this.frames, new Float64Array(capacity).fill(-1), 1, head);
    this.streaks = copyRing(this.streaks, new Float64Array(capacity), 1, head);
    for (const hooks of this.hooks) hooks.growHistory?.();
  }

  /** How many frames without a gap end at this one: 0 if the sensor has nothing for it. */
  streakAt(frame: Frame): number {
    const row = frame & (this.capacity - 1);
    return frame >= 0 && this.frames[row] === frame ? this.streaks[row] : 0;
  }

  /**
   * Copies one feature's values for the frames that end at `last`, with 0 for any frame that the sensor lacks.
   * @returns Whether it has them all, without a gap.
   */
  history(offset: number, last: Frame, into: Float64Array): boolean {
    const { rows, frames, capacity, width } = this;
    const first = last - into.length + 1;
    let row = first & (capacity - 1);
    for (let i = 0; i < into.length; i++, row = row + 1 === capacity ? 0 : row + 1)
      into[i] = frames[row] === first + i && first + i >= 0 ? rows[row * width + offset] : 0;
    return this.streakAt(last) >= into.length && this.streakAt(first) > 0;
  }

  /** Copies a frame that the sensor has into a table. */
  copyTo(table: Float64Array, slot: Slot, frame: Frame): void {
    const { rows, width } = this;
    const at = (frame & (this.capacity - 1)) * width;
    for (let i = 0; i < width; i++) table[slot + i] = rows[at + i];
  }
}
