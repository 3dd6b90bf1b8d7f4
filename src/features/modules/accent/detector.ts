import { clamp, type Hertz, type Seconds } from '../../../base/units.ts';
import { LowPass } from '../../math/low-pass.ts';
import type { SensorKinematics } from '../kinematics.ts';

/** The direction of travel is taken from about this long ago, because the velocity itself is zero at a turning point. */
const TRAVEL: Seconds = 0.1;
/** In m/s. Below about this speed the direction of travel is uncertain, and braking counts for less. */
const SLOW = 0.2;
/** A stop counts this much against a landing, because dancers mark the beat with their weight. */
const BRAKING_WEIGHT = 0.5;
/** The band that is kept: the cutoff of a low-pass filter, and the time constant of a high-pass filter. */
const LOW_PASS: Hertz = 5;
const HIGH_PASS: Seconds = 0.5;
const AMBIENT_MEMORY: Seconds = 2;
/**
 * A peak is reported once the slope has fallen to this share of its steepest. That is a little before the top, which wins
 * back about 20 ms of the low-pass filter's delay.
 */
const EARLY = 0.5;
/** The time constant with which the acceleration is smoothed to find its direction. */
const DIRECTION: Seconds = 0.025;
/** Rises that would take these times at their steepest slope have a sharpness of 0 and of 1. */
const [SLOW_RISE, FAST_RISE]: Seconds[] = [0.13, 0.03];

/** In m/s. From about this speed on, a sensor is taken to be rising or sinking. */
const RISING = 0.03;
/** Upward acceleration is a landing only after a descent. Otherwise it is a push against the floor, and counts this much. */
const PUSH_WEIGHT = 0.18;

/** @param rising The recent vertical velocity. */
const upwardWeight = (rising: number): number =>
  clamp(PUSH_WEIGHT - rising / (Math.abs(rising) + RISING), PUSH_WEIGHT, 1);

/**
 * Finds the peaks of one sensor's force of landing or stopping. That force is the upward acceleration, plus the part of the
 * acceleration that opposes the direction of travel. Whether a peak is an accent is decided for the whole dancer.
 */
export class PeakDetector {
  /** The band-passed force, in g. */
  force = 0;
  /** The recent mean size of the force. */
  ambient = 0;
  /** Whether the newest sample showed a peak of the force. */
  isPeak = false;
  private readonly travel = new Float64Array(3);
  private readonly acceleration = new Float64Array(3);
  private isUpright = false;
  private readonly lowPass = new LowPass(LOW_PASS);
  private baseline = 0;
  private age: Seconds = 0;
  /** The force's slope in g/s; and for the present rise, its steepest slope and the force at which it began. */
  private slope = 0;
  private steepest = 0;
  private trough = 0;
  /** Whether the present rise has had its peak. */
  private hasPeaked = false;

  /** Which way the sensor was going: 0 is down, 0.5 sideways and 1 up. It is 0.5 if up is not known. */
  get direction(): number {
    const { acceleration } = this;
    const horizontal = Math.sqrt(acceleration[0] ** 2 + acceleration[1] ** 2);
    return this.isUpright ? Math.atan2(horizontal, acceleration[2]) / Math.PI : 0.5;
  }

  /** How suddenly the force rose, from 0 to 1. */
  get sharpness(): number {
    const rise = (this.force - this.trough) / this.steepest;
    return clamp(Math.log(SLOW_RISE / rise) / Math.log(SLOW_RISE / FAST_RISE), 0, 1) || 0;
  }

  /** Call this after a gap. How the sensor has lately moved is remembered. */
  reset(): void {
    this.travel.fill(0);
    this.acceleration.fill(0);
    this.lowPass.reset();
    this.force = this.baseline = this.slope = this.steepest = this.trough = 0;
    this.isPeak = this.hasPeaked = false;
  }

  push(kinematics: SensorKinematics, interval: Seconds): void {
    const { lowPass } = this;
    lowPass.push(this.measure(kinematics, interval), interval);
    this.baseline += (interval / (HIGH_PASS + interval)) * (lowPass.value - this.baseline);
    this.force = lowPass.value - this.baseline;
    this.age = Math.min(this.age + interval, AMBIENT_MEMORY);
    this.ambient += (interval / this.age) * (Math.abs(this.force) - this.ambient);
    this.findPeak(lowPass.slope - this.force / HIGH_PASS);
  }

  /** Returns the force before it is filtered. */
  private measure({ acceleration, velocity, isUpright }: SensorKinematics, interval: Seconds): number {
    const { travel, acceleration: smoothed } = this;
    const travelGain = interval / (TRAVEL + interval);
    const directionGain = interval / (DIRECTION + interval);
    let along = 0;
    let speedSquared = 0;
    for (let axis = 0; axis < 3; axis++) {
      travel[axis] += travelGain * (velocity[axis] - travel[axis]);
      smoothed[axis] += directionGain * (acceleration[axis] - smoothed[axis]);
      along += acceleration[axis] * travel[axis];
      speedSquared += travel[axis] * travel[axis];
    }
    this.isUpright = isUpright;
    const braking = -along / (Math.sqrt(speedSquared) + SLOW);
    const landing = isUpright ? upwardWeight(travel[2]) * acceleration[2] : 0;
    return Math.max(0, landing) + BRAKING_WEIGHT * Math.max(0, braking);
  }

  private findPeak(slope: number): void {
    if (this.hasPeaked && slope > this.slope) {
      this.hasPeaked = false;
      this.steepest = 0;
    }
    this.slope = slope;
    this.isPeak = false;
    if (this.hasPeaked) return;
    if (this.steepest === 0) this.trough = this.force;
    this.steepest = Math.max(this.steepest, slope);
    this.isPeak = this.hasPeaked = this.steepest > 0 && slope <= EARLY * this.steepest;
  }
}
