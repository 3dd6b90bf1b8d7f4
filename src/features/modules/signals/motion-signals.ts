import { type Frame, type Hertz, type Seconds, smoothing } from '../../../base/units.ts';
import { copyRing, ringCapacity } from '../../math/ring.ts';
import type { Direction } from '../orientation/sensor.ts';
import { MotionVectors, VECTOR } from './motion-vectors.ts';
import { DEFINITIONS, IS_FOR_TEMPO, MEASURE, WIDTH, widthOf } from './signal-list.ts';

/** A position on the signals' own time grid, which is coarser than the frames'. */
export type Point = number;

/** Frames are averaged down to about this many points a second. Dancing has little above 10 Hz. */
const POINT_RATE: Hertz = 25;
export const framesPerPoint = (rate: Hertz): number => Math.max(1, Math.round(rate / POINT_RATE));
export const pointRate = (rate: Hertz): Hertz => rate / framesPerPoint(rate);
/** The newest point that is complete at a frame. */
export const pointAt = (frame: Frame, rate: Hertz): Point => Math.floor((frame + 1) / framesPerPoint(rate)) - 1;

/** The usual time constant of the automatic gain. */
const GAIN_MEMORY: Seconds = 0.5;
/** A movement that changes a signal by less than this is not amplified to full size. */
const QUIET = 0.03;

// The definitions as flat arrays, which are faster to read for each point.
const MEASURES = Int32Array.from(DEFINITIONS, ({ measure }) => MEASURE[measure]);
const WIDTHS = Int32Array.from(DEFINITIONS, widthOf);
const OPERANDS = Int32Array.from(DEFINITIONS.flatMap(({ of }) => [0, 1, 2].map((i) => VECTOR[of[i] ?? of[0]])));
const { length: LENGTH, dot: DOT, cross: CROSS, triple: TRIPLE, axes: AXES } = MEASURE;

/**
 * The recent signals of one sensor's movement, which signal-list.ts defines. Each is high-passed and normalised to a
 * steady power, so that a small gesture counts as much as a large one, and one leap does not outweigh what is around it.
 */
export class MotionSignals {
  /** The newest point. */
  head: Point = -Infinity;
  private readonly framesPerPoint: number;
  /** How many points are kept. It is a power of two. */
  private capacity: number;
  /** A ring buffer of points, each with all its signals. */
  private ring: Float32Array;
  /** The sums of the six axes over the frames of the point that is under way. */
  private readonly sums = new Float64Array(6);
  private summed = 0;
  /** Points since the last gap. */
  private age = 0;
  private readonly vectors: MotionVectors;
  private readonly raw = new Float64Array(WIDTH).fill(Number.NaN);
  private readonly lowPassed = new Float64Array(WIDTH);
  /** For each definition, the running mean of its power, and the total weight of the points in that mean. */
  private readonly power = new Float64Array(DEFINITIONS.length);
  private readonly weight = new Float64Array(DEFINITIONS.length);
  private readonly filterShares: Float64Array;
  private readonly gainShares: Float64Array;

  /** @param kept How many frames back the signals can be read. */
  constructor(frameRate: Hertz, kept: number) {
    const interval = 1 / pointRate(frameRate);
    this.framesPerPoint = framesPerPoint(frameRate);
    this.capacity = ringCapacity(kept / this.framesPerPoint);
    this.ring = new Float32Array(WIDTH * this.capacity);
    this.vectors = new MotionVectors(1 / interval);
    this.filterShares = Float64Array.from(DEFINITIONS, ({ highPass }) => smoothing(interval, highPass));
    this.gainShares = Float64Array.from(DEFINITIONS, ({ gainMemory }) =>
      smoothing(interval, gainMemory ?? GAIN_MEMORY),
    );
  }

  /** Keeps at least this many frames from now on. */
  keepFrames(kept: number): void {
    this.capacity = Math.max(this.capacity, ringCapacity(kept / this.framesPerPoint));
    this.ring = copyRing(this.ring, new Float32Array(WIDTH * this.capacity), WIDTH, this.head);
  }

  /** False if the sensor lacks the axes that the signal is made from. */
  has(signal: number): boolean {
    return !Number.isNaN(this.raw[signal]);
  }

  /** Returns 0 where the sensor has nothing. */
  at(signal: number, point: Point): number {
    const { head, capacity } = this;
    return point >= 0 && point <= head && point > head - capacity
      ? this.ring[WIDTH * (point & (capacity - 1)) + signal]
      : 0;
  }

  /** Copies the points that end at `last`, with 0 for any that the sensor lacks. */
  history(signal: number, last: Point, into: Float64Array): void {
    const { ring, head, capacity } = this;
    const first = last - into.length + 1;
    if (first < 0 || last > head || first <= head - capacity)
      for (let i = 0; i < into.length; i++) into[i] = this.at(signal, first + i);
    else
      for (let i = 0, row = first | 0; i < into.length; i++, row++)
        into[i] = ring[WIDTH * (row & (capacity - 1)) + signal];
  }

  /** Copies the first `count` signals of each of the `length` points that end at `last`, with 0 for any that are lacking. */
  copyPoints(last: Point, length: number, count: number, into: Float64Array): void {
    const { ring, head, capacity } = this;
    for (let point = last - length + 1, at = 0; point <= last; point++) {
      const isKept = point >= 0 && point <= head && point > head - capacity;
      const row = WIDTH * (point & (capacity - 1));
      for (let signal = 0; signal < count; signal++) into[at++] = isKept ? ring[row + signal] : 0;
    }
  }

  /** @param comparedCount How many of the signals for comparing dancers are needed. The others are left absent. */
  push(frame: Frame, axes: Float64Array, up: Direction, continues: boolean, comparedCount: number): void {
    const { sums } = this;
    if (!continues) this.age = this.summed = 0;
    for (let axis = 0; axis < 6; axis++) sums[axis] = this.summed === 0 ? axes[axis] : sums[axis] + axes[axis];
    this.summed++;
    if ((frame + 1) % this.framesPerPoint !== 0) return;
    for (let first = 0; first < 6; first += 3) {
      // An axis that a sensor lacks counts as 0, unless it lacks all three.
      if (Number.isNaN(sums[first]) && Number.isNaN(sums[first + 1]) && Number.isNaN(sums[first + 2])) continue;
      for (let axis = first; axis < first + 3; axis++) sums[axis] = sums[axis] / this.summed || 0;
    }
    this.summed = 0;
    this.vectors.update(sums, up, ++this.age);
    this.measure(comparedCount);
    this.store((frame + 1) / this.framesPerPoint - 1);
  }

  /** Square roots compress the large values. Their offsets keep them from magnifying noise near zero. */
  private measure(comparedCount: number): void {
    const { raw } = this;
    const { values } = this.vectors;
    for (let i = 0, at = 0; i < MEASURES.length; at += WIDTHS[i++]) {
      if (i >= comparedCount && !IS_FOR_TEMPO[i]) {
        raw[at] = Number.NaN;
        continue;
      }
      const measure = MEASURES[i];
      const first = OPERANDS[3 * i];
      let x = values[first];
      let y = values[first + 1];
      let z = values[first + 2];
      if (measure === CROSS || measure === TRIPLE) {
        const second = OPERANDS[3 * i + 1];
        const crossX = y * values[second + 2] - z * values[second + 1];
        const crossY = z * values[second] - x * values[second + 2];
        z = x * values[second + 1] - y * values[second];
        x = crossX;
        y = crossY;
      }
      if (measure === AXES) {
        for (let axis = 0; axis < 3; axis++) raw[at + axis] = values[first + axis];
      } else if (measure === LENGTH || measure === CROSS) {
        raw[at] = Math.sqrt(Math.sqrt(x * x + y * y + z * z) + 0.02);
      } else {
        const last = OPERANDS[3 * i + (measure === DOT ? 1 : 2)];
        const product = x * values[last] + y * values[last + 1] + z * values[last + 2];
        raw[at] = product / Math.sqrt(Math.sqrt(product * product + 0.01));
      }
    }
  }

  /** High-passes the raw signals, applies their automatic gains, and writes them into the ring. */
  private store(point: Point): void {
    const { ring, capacity, raw, lowPassed, power, weight, filterShares, gainShares } = this;
    if (point <= this.head || point - this.head > capacity) ring.fill(0);
    else
      for (let missed = this.head + 1; missed < point; missed++)
        ring.fill(0, WIDTH * (missed & (capacity - 1)), WIDTH * ((missed & (capacity - 1)) + 1));
    this.head = point;
    const row = WIDTH * (point & (capacity - 1));
    for (let filter = 0, first = 0; filter < WIDTHS.length; first += WIDTHS[filter++]) {
      const end = first + WIDTHS[filter];
      if (Number.isNaN(raw[first] + lowPassed[first]) && end === first + 1) {
        lowPassed[first] = raw[first];
        ring[row + first] = power[filter] = weight[filter] = 0;
        continue;
      }
      let powerNow = 0;
      for (let i = first; i < end; i++) powerNow += (raw[i] - lowPassed[i]) * (raw[i] - lowPassed[i]);
      if (this.age === 1 || !Number.isFinite(powerNow)) {
        for (let i = first; i < end; i++) lowPassed[i] = raw[i];
        for (let i = first; i < end; i++) ring[row + i] = 0;
        power[filter] = weight[filter] = 0;
        continue;
      }
      power[filter] += gainShares[filter] * (powerNow - power[filter]);
      weight[filter] += gainShares[filter] * (1 - weight[filter]);
      const gain = Math.sqrt(weight[filter] / (power[filter] + QUIET * QUIET * weight[filter]));
      for (let i = first; i < end; i++) {
        const change = raw[i] - lowPassed[i];
        lowPassed[i] += filterShares[filter] * change;
        ring[row + i] = gain * change;
      }
    }
  }
}
