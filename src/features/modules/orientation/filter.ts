import type { Seconds } from '../../../base/units.ts';
import { atan2Degrees } from '../../math/atan2.ts';
import { Quaternion } from '../../math/quaternion.ts';
import { Compass } from './compass.ts';

const RADIANS = Math.PI / 180;
/** The time constant of each of the two low-pass filters that find gravity in the acceleration. */
const WITH_GYRO: Seconds = 1.5;
const WITHOUT_GYRO: Seconds = 0.1;
/** With a gyroscope the tilt needs only slow correction, so it is corrected this often and not for every sample. */
const CORRECTION_INTERVAL: Seconds = 0.035;
/** A real gyroscope has noise. One that has read exactly zero from the start, or for this long, is not working. */
const DEAD_GYRO_AFTER: Seconds = 1;
/** A sensor that measures less gravity than this on average, in g, removes it, and cannot tell where up is. */
const LEAST_GRAVITY = 0.5;
/** Within about 15 degrees of upside down from its zero, a sensor has no heading of its own. */
const UPSIDE_DOWN = 0.017;
/** The tilt must be known before the field's direction can be. */
const COMPASS_AFTER: Seconds = 1;

const step = new Quaternion();
const room = new Float64Array(3);

/**
 * One sensor's orientation in the room, where z is up. The gyroscope turns it. The acceleration is averaged in the room's
 * axes, where that of a dancer who stays on the stage cancels out, and what is left is gravity.
 */
export class OrientationFilter {
  /** Turns the sensor's axes into the room's. */
  readonly attitude = new Quaternion();
  /** The acceleration in the room's axes, without gravity, in g. */
  readonly acceleration = new Float64Array(3).fill(Number.NaN);
  /** In deg/s and degrees. Both need a gyroscope. */
  turn = Number.NaN;
  heading = 0;
  private gravity = 0;
  /** The inverse of the attitude at which the heading is 0. */
  private readonly inverseZero = new Quaternion();
  private isZeroed = false;
  /** The integral of the acceleration in the room's axes since the tilt was last corrected, and the time since then. */
  private readonly uncorrected = new Float64Array(3);
  private sinceCorrection: Seconds = 0;
  private sinceGyroMoved: Seconds = Infinity;
  private readonly firstAverage = new Float64Array(3);
  private readonly secondAverage = new Float64Array(3);
  /** The rotation without the bias, at the latest sample. */
  readonly gyro = new Float64Array(3).fill(Number.NaN);
  private readonly compass = new Compass();
  /** Since the last gap. */
  private age: Seconds = 0;

  /** In g. */
  get lift(): number {
    return this.acceleration[2];
  }

  get isKnown(): boolean {
    return this.gravity > LEAST_GRAVITY;
  }

  push(values: Float64Array, bias: Float64Array, interval: Seconds, continues: boolean): void {
    const { attitude, gyro, acceleration } = this;
    if (Number.isNaN(values[0] + values[1] + values[2])) {
      this.gravity = this.age = 0;
      return;
    }
    const isFirst = !continues || this.age === 0;
    this.age = isFirst ? 1e-9 : this.age + interval;
    const rotation = Math.abs(values[3]) + Math.abs(values[4]) + Math.abs(values[5]);
    this.sinceGyroMoved = rotation > 0 ? 0 : this.sinceGyroMoved + interval;
    const hasGyro = !Number.isNaN(rotation) && this.sinceGyroMoved < DEAD_GYRO_AFTER;
    if (!isFirst && hasGyro) this.integrateGyro(values, bias, interval);
    for (let axis = 0; axis < 3; axis++) gyro[axis] = values[3 + axis] - bias[axis];
    attitude.rotate(values, acceleration);
    if (isFirst) this.startTilt();
    // In the air, a sensor with no gyroscope has no information about its tilt.
    else if (hasGyro || values[0] ** 2 + values[1] ** 2 + values[2] ** 2 >= 0.25) this.correctTilt(interval, hasGyro);

    this.gravity += (isFirst ? 1 : interval / (Math.min(this.age, 3) + interval)) * (acceleration[2] - this.gravity);
    acceleration[2] -= 1;
    attitude.rotate(gyro, room);
    this.turn = room[2];
    if (!this.isZeroed) this.zero();
    // The two parts of the rotation since the zero that describe its turn about the vertical.
    const zero = this.inverseZero;
    const w = attitude.w * zero.w - attitude.x * zero.x - attitude.y * zero.y - attitude.z * zero.z;
    const z = attitude.w * zero.z + attitude.x * zero.y - attitude.y * zero.x + attitude.z * zero.w;
    const heading = w * w + z * z > UPSIDE_DOWN ? 2 * atan2Degrees(z, w) : this.heading + (this.turn * interval || 0);
    this.heading = heading - 360 * Math.round(heading / 360);
  }

  /** Takes a reading of the magnetic field, along the sensor's axes. */
  correctHeading(field: Float64Array, interval: Seconds): void {
    if (this.age < COMPASS_AFTER) return;
    this.attitude.rotate(field, room);
    this.rotateRoom(step.setToYaw(this.compass.correction(room, interval)));
  }

  /** Makes the present direction 0. The heading is then the turn about the vertical from how the sensor lies now. */
  zero(): void {
    const { attitude } = this;
    this.rotateRoom(step.setToYaw(-2 * Math.atan2(attitude.z, attitude.w)));
    this.inverseZero.set(attitude.w, -attitude.x, -attitude.y, -attitude.z);
    this.isZeroed = this.age > 0;
    this.heading = 0;
    this.compass.reset();
  }

  private integrateGyro(values: Float64Array, bias: Float64Array, interval: Seconds): void {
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
    // It is NaN if the previous sample lacked a gyroscope.
    if (!Number.isNaN(x + y + z)) this.attitude.turnBy(x, y, z);
  }

  private startTilt(): void {
    this.firstAverage.set(this.acceleration);
    this.secondAverage.set(this.acceleration);
    this.alignWithGravity();
  }

  private correctTilt(interval: Seconds, hasGyro: boolean): void {
    const { firstAverage, secondAverage, uncorrected, acceleration } = this;
    for (let axis = 0; axis < 3; axis++) uncorrected[axis] += acceleration[axis] * interval;
    this.sinceCorrection += interval;
    const elapsed = this.sinceCorrection;
    if (hasGyro && elapsed < CORRECTION_INTERVAL && this.age > WITH_GYRO) return;
    const gain = elapsed / ((hasGyro ? WITH_GYRO : WITHOUT_GYRO) + elapsed);
    // Soon after a gap, the plain mean of the samples so far is the better estimate.
    const startGain = elapsed / (this.age + elapsed);
    for (let axis = 0; axis < 3; axis++) {
      firstAverage[axis] += Math.max(startGain, gain) * (uncorrected[axis] / elapsed - firstAverage[axis]);
      secondAverage[axis] += (startGain > gain ? 1 : gain) * (firstAverage[axis] - secondAverage[axis]);
    }
    this.alignWithGravity();
  }

  private alignWithGravity(): void {
    this.rotateRoom(step.setToAlignWithZ(this.secondAverage));
    step.rotate(this.acceleration);
    this.uncorrected[0] = this.uncorrected[1] = this.uncorrected[2] = this.sinceCorrection = 0;
  }

  /** Rotates the room's axes, and with them the attitude and the averages. */
  private rotateRoom(by: Quaternion): void {
    this.attitude.product(by, this.attitude);
    by.rotate(this.firstAverage);
    by.rotate(this.secondAverage);
    by.rotate(this.uncorrected);
  }
}
