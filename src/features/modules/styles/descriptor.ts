import { type Frame, type Hertz, INSTANT, type Seconds, smoothing } from '../../../base/units.ts';
import { copyRing } from '../../math/ring.ts';

/** A position on the descriptors' own grid, which is the same at any frame rate. */
export type Point = number;
export const DESCRIPTOR_PERIOD: Seconds = 0.12;
export const pointAt = (frame: Frame, rate: Hertz): Point => Math.floor(frame / rate / DESCRIPTOR_PERIOD + INSTANT);

/** Columns that come from the accelerometer, or from the gyroscope, and so are present or missing together. */
export interface Block {
  first: number;
  width: number;
}

/** Each view has a block from the accelerometer, and then one from the gyroscope. */
export type View = readonly [accel: Block, gyro: Block];
const view = (first: number, accel: number, gyro: number): View => [
  { first, width: accel },
  { first: first + accel, width: gyro },
];

/** The movement along the sensor's own axes. It serves only to compare a dancer with their own example. */
export const AS_WORN = view(0, 6, 6);
/** The movement, in terms that are the same however the sensor is strapped on. */
export const ANY_ANGLE = view(12, 4, 4);
/** Averages over about a second: how large, rough, even and flat the movement is. They too hold at any angle. */
export const STATISTICS = view(20, 6, 7);
/** 1 if the sensor moves at all. */
export const MOVES = 33;
export const WIDTH = 34;

const POSTURE = smoothing(DESCRIPTOR_PERIOD, 0.1);
const SLOW = smoothing(DESCRIPTOR_PERIOD, 0.4);
const LEVEL = smoothing(DESCRIPTOR_PERIOD, 0.7);
const USUAL = smoothing(DESCRIPTOR_PERIOD, 2);
/** More than a phone shows in a hand that is held still: in g from point to point, and in hundreds of deg/s. */
const [LEAST_CHANGE, LEAST_TURN] = [0.04, 0.08];

const capacityFor = (kept: Seconds): number => Math.ceil(kept / DESCRIPTOR_PERIOD) + 2;

type Vector = Float64Array;
const vector = (): Vector => new Float64Array(3);
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function follow(mean: Vector, value: Vector, share: number): void {
  for (let i = 0; i < 3; i++) mean[i] += share * (value[i] - mean[i]);
}

/** Writes a vector's direction. The floor is a squared length, below which noise is not amplified to full size. */
function normalise(into: Vector, from: Vector, floor: number): void {
  const scale = 1 / Math.sqrt(dot(from, from) + floor);
  for (let i = 0; i < 3; i++) into[i] = scale * from[i];
}

const fourthRoot = (value: number): number => Math.sqrt(Math.sqrt(value));
const signedRoot = (value: number): number => value * (value * value + 0.1) ** -0.3;
const logSize = (squared: number): number => 0.5 * Math.log(squared);

/**
 * One sensor's movement, reduced to what tells styles apart, at about eight points a second. Sizes are normalised and
 * compressed, so that the same movement with more or less force gives nearly the same descriptor.
 */
export class StyleDescriptor {
  /** The newest point. */
  head: Point = -Infinity;
  /** A ring of points. The gyroscope's blocks are NaN where there is none. */
  rows: Float32Array;
  private points: Float64Array;
  /** Sums and sums of squares of the frames of the point under way, in g and hundreds of deg/s. */
  private readonly sums = new Float64Array(12);
  private summed = 0;
  /** Points since the last gap. */
  private age = 0;
  private hadGyro = false;
  private readonly accel = vector();
  private readonly posture = vector();
  private readonly slowAccel = vector();
  private readonly usualAccel = vector();
  private readonly motion = vector();
  private readonly gyro = vector();
  private readonly slowGyro = vector();
  /** Directions: of the acceleration, of its slow and usual means, and of the high-passed acceleration and the rotation now and before. */
  private readonly accelDirection = vector();
  private readonly meanAccelDirection = vector();
  private readonly up = vector();
  private readonly usualUp = vector();
  private readonly motionDirection = vector();
  private readonly lastMotionDirection = vector();
  private readonly turnDirection = vector();
  private readonly lastTurnDirection = vector();
  /** Running mean squares of the high-passed acceleration, the rotation and the slow rotation; then the last logs of the first two. */
  private readonly levels = new Float64Array(5);
  /** The running covariance of the rotation's direction. */
  private readonly plane = new Float64Array(9);
  private readonly row = new Float64Array(WIDTH);

  /** @param kept How long a point can be read for. */
  constructor(
    private readonly rate: Hertz,
    kept: Seconds,
  ) {
    this.points = new Float64Array(capacityFor(kept)).fill(-1);
    this.rows = new Float32Array(this.points.length * WIDTH);
  }

  /** Keeps points for at least this long from now on. */
  keep(kept: Seconds): void {
    const capacity = Math.max(this.points.length, capacityFor(kept));
    this.points = copyRing(this.points, new Float64Array(capacity).fill(-1), 1, this.head);
    this.rows = copyRing(this.rows, new Float32Array(capacity * WIDTH), WIDTH, this.head);
  }

  /** Where a point's row begins, or -1 if the sensor has nothing for it. */
  rowOf(point: Point): number {
    const row = point % this.points.length;
    return point >= 0 && this.points[row] === point ? row * WIDTH : -1;
  }

  /** Takes the six axes at the next frame. Returns whether that has completed a point. */
  frame(frame: Frame, axes: Float64Array, continues: boolean): boolean {
    const { sums } = this;
    if (!continues) this.age = this.summed = 0;
    if (this.summed++ === 0) sums.fill(0);
    for (let axis = 0; axis < 6; axis++) {
      const value = axis < 3 ? axes[axis] || 0 : axes[axis] / 100;
      sums[axis] += value;
      sums[6 + axis] += value * value;
    }
    const point = pointAt(frame, this.rate);
    if (pointAt(frame + 1, this.rate) === point) return false;
    this.computeRow();
    this.summed = 0;
    this.head = point;
    this.points[point % this.points.length] = point;
    this.rows.set(this.row, this.rowOf(point));
    return true;
  }

  private computeRow(): void {
    const { sums, summed, accel, gyro, row } = this;
    let [change, accelRoughness, gyroRoughness] = [0, 0, 0];
    for (let i = 0; i < 3; i++) {
      const mean = sums[i] / summed;
      if (this.age > 0) change += (mean - accel[i]) ** 2;
      accel[i] = mean;
      gyro[i] = sums[3 + i] / summed;
      accelRoughness += sums[6 + i] / summed - mean * mean;
      gyroRoughness += sums[9 + i] / summed - gyro[i] * gyro[i];
    }
    const hasGyro = !Number.isNaN(gyroRoughness);
    if (hasGyro !== this.hadGyro) this.age = 0;
    this.hadGyro = hasGyro;
    if (this.age++ === 0) this.reset();
    this.computeAccel(Math.max(0, accelRoughness));
    this.computeGyro(Math.max(0, gyroRoughness));
    row[MOVES] = Number(change + accelRoughness > LEAST_CHANGE ** 2 || dot(gyro, gyro) > LEAST_TURN ** 2);
  }

  private reset(): void {
    for (const state of [
      this.row,
      this.levels,
      this.plane,
      this.slowGyro,
      this.lastMotionDirection,
      this.lastTurnDirection,
    ])
      state.fill(0);
  }

  /** At first an average is a plain mean, so that its initial value has no weight. */
  private share(usual: number): number {
    return Math.max(usual, 1 / this.age);
  }

  private average(column: number, value: number): void {
    this.row[column] += this.share(LEVEL) * (value - this.row[column]);
  }

  /** Writes a vector divided by the root of its recent size, with its length compressed. Returns that gain. */
  private shape(column: number, from: Vector, level: number, floor: number, weight: number): number {
    const { levels, row } = this;
    const squared = dot(from, from);
    levels[level] += this.share(LEVEL) * (squared - levels[level]);
    const gain = 1 / fourthRoot(levels[level] + floor);
    const scale = weight * gain * (squared * gain * gain + 0.2) ** -0.35;
    for (let i = 0; i < 3; i++) row[column + i] = scale * from[i];
    return gain;
  }

  private computeAccel(roughness: number): void {
    const {
      accel,
      posture,
      slowAccel,
      motion,
      accelDirection,
      meanAccelDirection,
      up,
      usualUp,
      motionDirection,
      levels,
      row,
    } = this;
    follow(posture, accel, this.share(POSTURE));
    follow(slowAccel, accel, this.share(SLOW));
    follow(this.usualAccel, accel, this.share(USUAL));
    for (let i = 0; i < 3; i++) motion[i] = accel[i] - slowAccel[i];
    normalise(accelDirection, accel, 0.1);
    normalise(up, slowAccel, 0.01);
    normalise(usualUp, this.usualAccel, 0.01);
    normalise(motionDirection, motion, 0.002);
    follow(meanAccelDirection, accelDirection, this.share(LEVEL));

    let at = AS_WORN[0].first;
    const gain = this.shape(at, motion, 0, 0.02, 0.6);
    const scale = 1.2 / Math.sqrt(dot(posture, posture) + 0.1);
    for (let i = 0; i < 3; i++) row[at + 3 + i] = scale * posture[i];

    const [motionPower, weight] = [dot(motion, motion), Math.sqrt(dot(accel, accel)) - 1];
    at = ANY_ANGLE[0].first;
    row[at] = 1.4 * signedRoot(weight);
    row[at + 1] = 2 * fourthRoot(motionPower * gain * gain + 0.01);
    row[at + 2] = 2 * Math.sqrt(1.02 - dot(accelDirection, usualUp));
    row[at + 3] = 3 * Math.sqrt(1.02 - dot(up, usualUp));

    const size = logSize(motionPower + 0.002);
    at = STATISTICS[0].first;
    this.average(at, size);
    this.average(at + 1, logSize(weight * weight + 0.002));
    this.average(at + 2, logSize(roughness + 0.001) - size);
    this.average(at + 3, dot(motionDirection, this.lastMotionDirection));
    this.average(at + 4, this.age > 1 ? Math.abs(size - levels[3]) : 0);
    row[at + 5] = Math.sqrt(dot(meanAccelDirection, meanAccelDirection));
    levels[3] = size;
    this.lastMotionDirection.set(motionDirection);
  }

  private computeGyro(roughness: number): void {
    const { gyro, slowGyro, up, turnDirection, plane, levels, row } = this;
    follow(slowGyro, gyro, SLOW);
    normalise(turnDirection, gyro, 0.02);

    let at = AS_WORN[1].first;
    const gain = this.shape(at, gyro, 1, 0.1, 1);
    this.shape(at + 3, slowGyro, 2, 0.05, 0.8);

    const turned = dot(gyro, gyro);
    at = ANY_ANGLE[1].first;
    row[at] = 2 * fourthRoot(turned * gain * gain + 0.01);
    row[at + 1] = 2 * fourthRoot(dot(slowGyro, slowGyro) * gain * gain + 0.01);
    row[at + 2] = signedRoot(dot(gyro, up) * gain);
    row[at + 3] = signedRoot(dot(slowGyro, up) * gain);

    let flatness = 0;
    for (let i = 0; i < 9; i++) {
      plane[i] += this.share(LEVEL) * (turnDirection[i % 3] * turnDirection[(i / 3) | 0] - plane[i]);
      flatness += plane[i] * plane[i];
    }
    const [size, yaw] = [logSize(turned + 0.02), dot(turnDirection, up)];
    at = STATISTICS[1].first;
    this.average(at, size);
    this.average(at + 1, yaw * yaw);
    this.average(at + 2, yaw);
    this.average(at + 3, logSize(roughness + 0.005) - size);
    this.average(at + 4, dot(turnDirection, this.lastTurnDirection));
    this.average(at + 5, this.age > 1 ? Math.abs(size - levels[4]) : 0);
    row[at + 6] = Math.sqrt(flatness);
    levels[4] = size;
    this.lastTurnDirection.set(turnDirection);
  }
}
