import { clamp, type Hertz, type Seconds } from '../../../base/units.ts';
import { Braking } from './braking.ts';

/** A stop counts this much against a landing, because dancers mark the beat more with their weight. */
const BRAKING_WEIGHT = 0.6;
/** The band that is kept: the corner of a second-order low-pass filter, and the time constant of a high-pass filter. */
const LOW_PASS: Hertz = 5;
const HIGH_PASS: Seconds = 0.5;
const AMBIENT_MEMORY: Seconds = 2;
/** A peak is reported once the slope has fallen to this share of its steepest, which is a little before the top. */
const EARLY = 0.5;
/** The time constant with which the direction of the acceleration is smoothed. */
const DIRECTION: Seconds = 0.025;
/** Rises that take these times have a sharpness of 0 and of 1. */
const [SLOW_RISE, FAST_RISE]: Seconds[] = [0.15, 0.03];

/** Finds the peaks of one sensor's landings and stops. Whether a peak is an accent is decided for the whole dancer. */
export class PeakDetector {
  /** The band-passed force of landing or stopping, in g. */
  force = 0;
  /** The recent mean size of the force. */
  ambient = 0;
  /** Whether the newest sample showed a peak of the force. */
  isPeak = false;
  private readonly braking = new Braking();
  /** The states of the low-pass filter, and its last input. */
  private smoothed = 0;
  private smoothedSlope = 0;
  private input = 0;
  private baseline = 0;
  private age: Seconds = 0;
  /** The force where the present rise began, and the rise's steepest slope in g/s. The slope is 0 between rises. */
  private trough = 0;
  private steepest = 0;
  private slope = 0;
  private isReported = false;
  private readonly smoothedAcceleration = new Float64Array(3);

  /** Which way the sensor was going: 0 is down, 0.5 sideways and 1 up. */
  get direction(): number {
    const vector = this.smoothedAcceleration;
    return Math.atan2(Math.sqrt(vector[0] ** 2 + vector[1] ** 2), vector[2]) / Math.PI;
  }

  /** How suddenly the force rose, from 0 to 1. */
  get sharpness(): number {
    const rise = (this.force - this.trough) / this.steepest;
    return clamp(Math.log(SLOW_RISE / rise) / Math.log(SLOW_RISE / FAST_RISE), 0, 1) || 0;
  }

  reset(): void {
    this.braking.reset();
    this.smoothedAcceleration.fill(0);
    this.force = this.smoothed = this.smoothedSlope = this.input = this.baseline = this.trough = this.steepest = 0;
    this.isPeak = this.isReported = false;
  }

  /**
   * @param acceleration Without gravity, in g.
   * @param isUpright Whether its z is up. If not, a landing is found as any other stop is.
   */
  push(acceleration: Float64Array, isUpright: boolean, interval: Seconds): void {
    const braking = this.braking.push(acceleration, interval);
    this.lowPass(isUpright ? Math.max(acceleration[2], BRAKING_WEIGHT * braking) : Math.max(0, braking), interval);
    this.baseline += (interval / (HIGH_PASS + interval)) * (this.smoothed - this.baseline);
    this.force = this.smoothed - this.baseline;
    this.age = Math.min(this.age + interval, AMBIENT_MEMORY);
    this.ambient += (interval / this.age) * (Math.abs(this.force) - this.ambient);
    const gain = interval / (DIRECTION + interval);
    for (let axis = 0; axis < 3; axis++)
      this.smoothedAcceleration[axis] += gain * (acceleration[axis] - this.smoothedAcceleration[axis]);

    const slope = this.smoothedSlope - this.force / HIGH_PASS;
    if (this.isReported && slope > this.slope) {
      this.isReported = false;
      this.steepest = 0;
    }
    this.slope = slope;
    if (this.steepest <= 0) this.trough = this.force;
    if (!this.isReported) this.steepest = Math.max(this.steepest, slope);
    this.isPeak = !this.isReported && this.steepest > 0 && slope <= EARLY * this.steepest;
    this.isReported ||= this.isPeak;
  }

  /** A Butterworth filter, integrated by the trapezoidal rule so that it is stable for any interval. */
  private lowPass(input: number, interval: Seconds): void {
    const omega = 2 * Math.PI * LOW_PASS;
    const half = (omega * interval) / 2;
    const before = this.smoothedSlope;
    const damping = half * (Math.SQRT2 + half);
    this.smoothedSlope =
      (before * (1 - damping) + omega * half * (input + this.input - 2 * this.smoothed)) / (1 + damping);
    this.smoothed += (interval * (before + this.smoothedSlope)) / 2;
    this.input = input;
  }
}
