import { type Frame, type Hertz, type Seconds, smoothing } from '../../../base/units.ts';
import { copyRing, ringCapacity } from '../../math/ring.ts';
import type { Direction } from '../orientation/sensor.ts';

/** A position on the signals' own grid, which is coarser than the frames'. */
export type Point = number;

/** Frames are averaged down to about this many points a second. */
const POINT_RATE: Hertz = 50;
export const framesPerPoint = (rate: Hertz): number => Math.max(1, Math.round(rate / POINT_RATE));
export const pointRate = (rate: Hertz): Hertz => rate / framesPerPoint(rate);
/** The newest point that is complete at a frame. */
export const pointAt = (frame: Frame, rate: Hertz): Point => Math.floor((frame + 1) / framesPerPoint(rate)) - 1;

/** The signals by their index. All but the two vectors are the same at any angle of the sensor on the limb. */
export const SIGNAL = {
  /** The speed of rotation. */
  rotation: 0,
  /** The size of the acceleration, less its slow mean. */
  acceleration: 1,
  /** Acceleration against gravity. */
  vertical: 2,
  /** How near the limb is to its usual attitude. */
  posture: 3,
  /** Rotation about the vertical, and about the acceleration. In a mirror image these two change sign. */
  yaw: 4,
  twist: 5,
  /** The size of the angular acceleration. */
  angularAcceleration: 6,
  /** Sudden changes in the size of the acceleration. */
  impact: 7,
  /** Three axes each. They serve only to compare a sensor with its own past. */
  accelVector: 8,
  gyroVector: 11,
} as const;
const WIDTH = 14;
/** Dancers are compared on the signals before `COMPARED`. Those from `FIRST_HANDED` on change sign in a mirror image. */
export const COMPARED = SIGNAL.angularAcceleration;
export const FIRST_HANDED = SIGNAL.yaw;

/** In the order of `SIGNAL`: how many axes each has, and the time constants of its high-pass and of its automatic gain. */
const FILTERS: [axes: number, highPass: Seconds, levelling: Seconds][] = [
  ...Array.from({ length: SIGNAL.impact }, (): [number, Seconds, Seconds] => [1, 0.5, 0.5]),
  [1, 0.02, 0.5],
  [3, 0.5, 0.5],
  [3, 0.02, 0.1],
];
const AXES = Int32Array.from(FILTERS, ([axes]) => axes);
const SLOW_MEAN: Seconds = 0.3;
const USUAL: Seconds = 3;
/** A movement that changes an signal by less than this is not amplified to full size. */
const QUIET = 0.03;

// The offsets keep the roots from magnifying noise near zero.
const root = (size: number): number => Math.sqrt(size + 0.02);
const signedRoot = (value: number): number => value / Math.sqrt(Math.sqrt(value * value + 0.01));
const length = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z);

/**
 * The recent signals of one sensor's movement. Each is high-passed and normalised to a steady power, so that a small
 * gesture counts as much as a large one, and one leap does not outweigh the movement around it.
 */
export class MotionSignals {
  /** The newest point. */
  head: Point = -Infinity;
  private readonly framesPerPoint: number;
  private readonly rate: Hertz;
  /** A power of two. */
  private capacity: number;
  /** A ring of points, each with all its signals. */
  private rings: Float32Array;
  /** The sums of the frames of the point under way, in g and hundreds of deg/s. */
  private readonly sums = new Float64Array(6);
  private summed = 0;
  /** The acceleration's slow mean and its usual value, and the last point's rotation. */
  private readonly past = new Float64Array(9);
  /** Points since the last gap. */
  private age = 0;
  private readonly raw = new Float64Array(WIDTH).fill(Number.NaN);
  private readonly low = new Float64Array(WIDTH);
  private readonly energy = new Float64Array(FILTERS.length);
  private readonly weight = new Float64Array(FILTERS.length);
  private readonly highPassGains: Float64Array;
  private readonly powerGains: Float64Array;
  private readonly slow: number;

  /** @param kept How many frames back they can be read. */
  constructor(frameRate: Hertz, kept: number) {
    this.framesPerPoint = framesPerPoint(frameRate);
    this.rate = pointRate(frameRate);
    this.capacity = ringCapacity(kept / this.framesPerPoint);
    this.rings = new Float32Array(WIDTH * this.capacity);
    this.highPassGains = Float64Array.from(FILTERS, ([, time]) =>
      smoothing(1 / this.rate, Math.max(time, 1 / this.rate)),
    );
    this.powerGains = Float64Array.from(FILTERS, ([, , time]) => smoothing(1 / this.rate, time));
    this.slow = smoothing(1 / this.rate, SLOW_MEAN);
  }

  /** Keeps at least this many frames from now on. */
  keepFrames(kept: number): void {
    this.capacity = Math.max(this.capacity, ringCapacity(kept / this.framesPerPoint));
    this.rings = copyRing(this.rings, new Float32Array(WIDTH * this.capacity), WIDTH, this.head);
  }

  /** False if the sensor lacks the axes that it is made from. */
  has(signal: number): boolean {
    return !Number.isNaN(this.raw[signal]);
  }

  /** 0 where the sensor has nothing. */
  at(signal: number, point: Point): number {
    const { head, capacity } = this;
    return point >= 0 && point <= head && point > head - capacity
      ? this.rings[WIDTH * (point & (capacity - 1)) + signal]
      : 0;
  }

  /** Copies the points that end at `last`, with 0 for any that the sensor lacks. */
  history(signal: number, last: Point, into: Float64Array): void {
    for (let i = 0; i < into.length; i++) into[i] = this.at(signal, last - into.length + 1 + i);
  }

  push(frame: Frame, axes: Float64Array, up: Direction, continues: boolean): void {
    const { sums } = this;
    if (!continues) this.age = this.summed = 0;
    if (this.summed === 0) for (let axis = 0; axis < 6; axis++) sums[axis] = 0;
    for (let axis = 0; axis < 6; axis++) sums[axis] += axis < 3 ? axes[axis] : axes[axis] / 100;
    this.summed++;
    if ((frame + 1) % this.framesPerPoint !== 0) return;
    for (let axis = 0; axis < 6; axis++) sums[axis] /= this.summed;
    this.summed = 0;
    this.age++;
    this.measure(up);
    this.store((frame + 1) / this.framesPerPoint - 1);
  }

  private measure(up: Direction): void {
    const { sums, past, raw } = this;
    for (let first = 0; first < 6; first += 3) {
      // An axis that a sensor lacks counts as 0, unless it lacks all three.
      if (Number.isNaN(sums[first]) && Number.isNaN(sums[first + 1]) && Number.isNaN(sums[first + 2])) continue;
      for (let axis = first; axis < first + 3; axis++) sums[axis] ||= 0;
    }
    const usual = Math.max(1 / this.age, 1 / (USUAL * this.rate));
    for (let axis = 0; axis < 3; axis++) {
      if (this.age === 1 || Number.isNaN(past[axis])) past[axis] = past[3 + axis] = sums[axis];
      if (this.age === 1) past[6 + axis] = sums[3 + axis];
      past[axis] += this.slow * (sums[axis] - past[axis]);
      past[3 + axis] += usual * (sums[axis] - past[3 + axis]);
    }
    const ax = sums[0];
    const ay = sums[1];
    const az = sums[2];
    const gx = sums[3];
    const gy = sums[4];
    const gz = sums[5];
    const size = length(ax, ay, az) + 1e-9;
    const gravity = length(up.x, up.y, up.z) + 1e-9;
    raw[SIGNAL.rotation] = root(length(gx, gy, gz));
    raw[SIGNAL.acceleration] = root(length(ax - past[0], ay - past[1], az - past[2]));
    raw[SIGNAL.vertical] = signedRoot((ax * up.x + ay * up.y + az * up.z) / gravity - 1);
    raw[SIGNAL.posture] =
      (past[3] * up.x + past[4] * up.y + past[5] * up.z) / gravity / (length(past[3], past[4], past[5]) + 1e-9);
    raw[SIGNAL.yaw] = signedRoot((gx * up.x + gy * up.y + gz * up.z) / gravity);
    raw[SIGNAL.twist] = signedRoot((gx * ax + gy * ay + gz * az) / size);
    raw[SIGNAL.angularAcceleration] = root((length(gx - past[6], gy - past[7], gz - past[8]) * this.rate) / 10);
    raw[SIGNAL.impact] = root(size);
    for (let axis = 0; axis < 6; axis++) raw[SIGNAL.accelVector + axis] = sums[axis];
    for (let axis = 0; axis < 3; axis++) past[6 + axis] = sums[3 + axis];
  }

  private store(point: Point): void {
    const { rings, capacity, raw, low, energy, weight } = this;
    if (point <= this.head || point - this.head > capacity) rings.fill(0);
    else
      for (let missed = this.head + 1; missed < point; missed++)
        for (let signal = 0; signal < WIDTH; signal++) rings[WIDTH * (missed & (capacity - 1)) + signal] = 0;
    this.head = point;
    const row = WIDTH * (point & (capacity - 1));
    for (let filter = 0, first = 0; filter < AXES.length; first += AXES[filter++]) {
      const end = first + AXES[filter];
      let power = 0;
      for (let i = first; i < end; i++) {
        low[i] += this.highPassGains[filter] * (raw[i] - low[i]);
        power += (raw[i] - low[i]) * (raw[i] - low[i]);
      }
      if (this.age === 1 || !Number.isFinite(power)) {
        for (let i = first; i < end; i++) low[i] = raw[i];
        for (let i = first; i < end; i++) rings[row + i] = 0;
        energy[filter] = weight[filter] = 0;
        continue;
      }
      energy[filter] += this.powerGains[filter] * (power - energy[filter]);
      weight[filter] += this.powerGains[filter] * (1 - weight[filter]);
      const gain = Math.sqrt(weight[filter] / (energy[filter] + QUIET * QUIET * weight[filter]));
      for (let i = first; i < end; i++) rings[row + i] = gain * (raw[i] - low[i]);
    }
  }
}
