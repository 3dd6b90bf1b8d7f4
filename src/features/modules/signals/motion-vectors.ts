import { type Hertz, type Seconds, smoothing } from '../../../base/units.ts';
import type { Direction } from '../orientation/sensor.ts';

/**
 * The vectors that describe a sensor's motion, as offsets into `MotionVectors.values`. All are along the sensor's own
 * axes, and are scaled so that their length is about 1 in vigorous dancing.
 */
export const VECTOR = {
  /** The accelerometer's reading, which includes gravity. */
  force: 0,
  /** The gyroscope's reading. */
  rotation: 3,
  /** The direction that is up now, and the one that has been up on average over the last few seconds. */
  up: 6,
  usualUp: 9,
  /** The force less gravity. */
  acceleration: 12,
  /** The force less its recent mean. Unlike the acceleration, it needs no estimate of gravity. */
  forceChange: 15,
  /** Leaky integrals of the acceleration, of the velocity and of the rotation. */
  velocity: 18,
  displacement: 21,
  angle: 24,
  angularAcceleration: 27,
} as const;
export type VectorName = keyof typeof VECTOR;

/** The rotation that counts as 1, in deg/s. */
const UNIT_ROTATION = 100;
const RECENT_MEMORY: Seconds = 0.3;
const USUAL_MEMORY: Seconds = 3;
/** The integrals forget over about a beat, so that errors cannot add up. */
const INTEGRAL_MEMORY: Seconds = 0.7;
/** These bring the integrals and the derivative to about the size of the other vectors. */
const INTEGRAL_GAIN = 3;
const DERIVATIVE_SPAN: Seconds = 0.08;

const { force, rotation, up, usualUp, acceleration, forceChange, velocity, displacement, angle, angularAcceleration } =
  VECTOR;

/** One sensor's vectors at the newest point. Those that need an instrument that the sensor lacks are NaN. */
export class MotionVectors {
  readonly values = new Float64Array(3 * Object.keys(VECTOR).length);
  /** Gravity at the end of the previous point. */
  private readonly gravity = new Float64Array(3);
  private readonly recentForce = new Float64Array(3);
  private readonly usualForce = new Float64Array(3);
  /** Half the angle turned since the previous point, about each axis, in radians. */
  private readonly halfTurn = new Float64Array(3);
  private readonly recentShare: number;
  private readonly integralShare: number;

  constructor(private readonly rate: Hertz) {
    this.recentShare = smoothing(1 / rate, RECENT_MEMORY);
    this.integralShare = smoothing(1 / rate, INTEGRAL_MEMORY);
  }

  /**
   * @param axes The means of the six axes over the point, in g and deg/s.
   * @param gravityNow The direction of up at the end of the point, which is what the accelerometer would read at rest.
   * @param age How many points there have been since the last gap, including this one.
   */
  update(axes: Float64Array, gravityNow: Direction, age: number): void {
    const { values, gravity, recentForce, usualForce, halfTurn, rate } = this;
    const usualShare = Math.max(1 / age, 1 / (USUAL_MEMORY * rate));
    const knowsGravity = !Number.isNaN(gravityNow.x + gravityNow.y + gravityNow.z);
    for (let i = 0; i < 3; i++) {
      const restartsForce = age === 1 || !Number.isFinite(values[displacement + i]);
      if (restartsForce) recentForce[i] = usualForce[i] = axes[i];
      recentForce[i] += this.recentShare * (axes[i] - recentForce[i]);
      usualForce[i] += usualShare * (axes[i] - usualForce[i]);
      // A sensor that lacks an axis, or removes gravity, cannot tell where up is. Its recent mean stands in.
      const newGravity = !knowsGravity
        ? recentForce[i]
        : i === 0
          ? gravityNow.x
          : i === 1
            ? gravityNow.y
            : gravityNow.z;
      if (restartsForce) {
        gravity[i] = newGravity;
        values[velocity + i] = values[displacement + i] = 0;
      }
      // Gravity is taken in the middle of the point, as the axes are.
      values[up + i] = (gravity[i] + newGravity) / 2;
      gravity[i] = newGravity;
      values[usualUp + i] = usualForce[i];
      values[force + i] = axes[i];
      values[acceleration + i] = axes[i] - values[up + i];
      values[forceChange + i] = axes[i] - recentForce[i];

      const newRotation = axes[3 + i] / UNIT_ROTATION;
      if (age === 1 || !Number.isFinite(values[angle + i])) {
        values[rotation + i] = newRotation;
        values[angle + i] = 0;
      }
      halfTurn[i] = ((values[rotation + i] + newRotation) * UNIT_ROTATION * Math.PI) / (720 * rate) || 0;
      values[angularAcceleration + i] = (newRotation - values[rotation + i]) * rate * DERIVATIVE_SPAN;
      values[rotation + i] = newRotation;
    }
    this.normalise(up);
    this.normalise(usualUp);
    this.integrate(acceleration, velocity);
    this.integrate(velocity, displacement);
    this.integrate(rotation, angle);
  }

  private normalise(vector: number): void {
    const { values } = this;
    let squared = 1e-12;
    for (let i = vector; i < vector + 3; i++) squared += values[i] * values[i];
    const scale = 1 / Math.sqrt(squared);
    for (let i = vector; i < vector + 3; i++) values[i] *= scale;
  }

  /** The integral is first turned against the sensor (in the Cayley form), so that it keeps its direction in the room. */
  private integrate(source: number, integral: number): void {
    const { values, halfTurn } = this;
    const a = halfTurn[0];
    const b = halfTurn[1];
    const c = halfTurn[2];
    const u = values[integral + 1] * c - values[integral + 2] * b;
    const v = values[integral + 2] * a - values[integral] * c;
    const w = values[integral] * b - values[integral + 1] * a;
    const gain = 2 / (1 + a * a + b * b + c * c);
    values[integral] += gain * (u + v * c - w * b);
    values[integral + 1] += gain * (v + w * a - u * c);
    values[integral + 2] += gain * (w + u * b - v * a);
    for (let i = 0; i < 3; i++)
      values[integral + i] += this.integralShare * (INTEGRAL_GAIN * values[source + i] - values[integral + i]);
  }
}
