import type { Seconds } from '../../../base/units.ts';
import { Quaternion } from '../../math/quaternion.ts';
import { Compass } from './compass.ts';

const RADIANS = Math.PI / 180;
/** Of each of the two stages that average the acceleration down to gravity. */
const WITH_GYRO: Seconds = 1.5;
const WITHOUT_GYRO: Seconds = 0.15;
/** A sensor that feels less gravity than this on average, in g, has had it taken out, and cannot tell where up is. */
const LEAST_GRAVITY = 0.5;
/** Within about 15 degrees of upside down from its zero, a sensor has no heading of its own. */
const UPSIDE_DOWN = 0.017;
/** The tilt must be known before the field's direction can be. */
const COMPASS_AFTER: Seconds = 1;

const step = new Quaternion();
const room = new Float64Array(3);

/**
 * How one sensor lies in the room, where z is up. The gyroscope turns it. The acceleration is averaged in the room's
 * axes, where that of a dancer who stays on the stage cancels out, and what is left is gravity.
 */
export class Orientation {
  /** Turns the sensor's axes into the room's. */
  readonly attitude = new Quaternion();
  /** In deg/s, degrees and g. The first two need a gyroscope. */
  turn = Number.NaN;
  heading = 0;
  lift = Number.NaN;
  private gravity = 0;
  /** Undoes the attitude at which the heading is 0. */
  private readonly home = new Quaternion();
  private hasHome = false;
  private readonly rough = new Float64Array(3);
  private readonly smooth = new Float64Array(3);
  /** Without the bias, at the latest sample. */
  private readonly gyro = new Float64Array(3).fill(Number.NaN);
  private readonly compass = new Compass();
  /** Since the last break. */
  private age: Seconds = 0;

  get isKnown(): boolean {
    return this.gravity > LEAST_GRAVITY;
  }

  push(values: Float64Array, bias: Float64Array, interval: Seconds, continues: boolean): void {
    const { attitude, gyro } = this;
    if (Number.isNaN(values[0] + values[1] + values[2])) {
      this.gravity = this.age = 0;
      return;
    }
    const isFirst = !continues || this.age === 0;
    this.age = isFirst ? 1e-9 : this.age + interval;
    const hasGyro = !Number.isNaN(values[3] + values[4] + values[5]);
    if (!isFirst) this.spin(values, bias, interval);
    for (let axis = 0; axis < 3; axis++) gyro[axis] = values[3 + axis] - bias[axis];
    this.level(values, isFirst ? 1 : interval / (this.age + interval), interval, hasGyro);

    attitude.rotate(values, room);
    this.lift = room[2] - 1;
    this.gravity += (isFirst ? 1 : interval / (Math.min(this.age, 3) + interval)) * (room[2] - this.gravity);
    attitude.rotate(gyro, room);
    this.turn = room[2];
    if (!this.hasHome) this.zero();
    const { w, z } = step.product(attitude, this.home);
    const heading =
      w * w + z * z > UPSIDE_DOWN ? (2 * Math.atan2(z, w)) / RADIANS : this.heading + (this.turn * interval || 0);
    this.heading = heading - 360 * Math.round(heading / 360);
  }

  /** Takes a reading of the magnetic field, along the sensor's axes. */
  hold(field: Float64Array, interval: Seconds): void {
    if (this.age < COMPASS_AFTER) return;
    this.attitude.rotate(field, room);
    this.move(step.turning(this.compass.correction(room, interval)));
  }

  /** Makes the present direction 0. The heading is then the turn about the vertical from how the sensor lies now. */
  zero(): void {
    const { attitude } = this;
    this.move(step.turning(-2 * Math.atan2(attitude.z, attitude.w)));
    this.home.set(attitude.w, -attitude.x, -attitude.y, -attitude.z);
    this.hasHome = this.age > 0;
    this.heading = 0;
    this.compass.forget();
  }

  private spin(values: Float64Array, bias: Float64Array, interval: Seconds): void {
    const { gyro } = this;
    const scale = RADIANS * interval;
    const a = (values[3] - bias[0]) * scale;
    const b = (values[4] - bias[1]) * scale;
    const c = (values[5] - bias[2]) * scale;
    const p = gyro[0] * scale;
    const q = gyro[1] * scale;
    const r = gyro[2] * scale;
    // The mean of the two rates, and what is added because their axis moves meanwhile.
    const x = (a + p) / 2 + (q * c - r * b) / 12;
    const y = (b + q) / 2 + (r * a - p * c) / 12;
    const z = (c + r) / 2 + (p * b - q * a) / 12;
    const angle = Math.sqrt(x * x + y * y + z * z);
    // It is NaN where either sample lacks a gyroscope.
    if (angle > 0) this.attitude.product(this.attitude, step.set(angle / Math.tan(angle / 2), x, y, z));
  }

  /** @param young The share that makes a plain mean of the samples since the last break. */
  private level(values: Float64Array, young: number, interval: Seconds, hasGyro: boolean): void {
    const { rough, smooth } = this;
    // In the air, a sensor with no gyroscope has nothing to go by.
    if (!hasGyro && young < 1 && values[0] ** 2 + values[1] ** 2 + values[2] ** 2 < 0.25) return;
    this.attitude.rotate(values, room);
    const share = interval / ((hasGyro ? WITH_GYRO : WITHOUT_GYRO) + interval);
    for (let axis = 0; axis < 3; axis++) {
      rough[axis] += Math.max(young, share) * (room[axis] - rough[axis]);
      smooth[axis] += (young > share ? 1 : share) * (rough[axis] - smooth[axis]);
    }
    this.move(step.raising(smooth));
  }

  /** Turns the room's axes under the sensor. */
  private move(by: Quaternion): void {
    this.attitude.product(by, this.attitude);
    by.rotate(this.rough);
    by.rotate(this.smooth);
  }
}
