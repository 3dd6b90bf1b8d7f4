import type { Seconds } from '../../../base/units.ts';

/** Rest is tested a second at a time, in four parts. */
const PART: Seconds = 0.25;
const PARTS = 4;
/** In deg/s. About the vertical, a steady rotation faster than this may be a slow turn. About any other axis it would tilt. */
const [LARGEST_UPRIGHT, LARGEST] = [3, 10];
/** In g. More change than this in a second is a slow tilt. */
const STEADY = 0.025;
/** Variances in (deg/s)²: of a bias that is not known yet, of its drift in a second, and of the best reading. */
const [UNKNOWN, DRIFT, FINEST] = [4, 1e-4, 4e-4];

/**
 * What a gyroscope reads when it does not turn. A Kalman filter weighs each second of rest by how steady it was, so a sensor on a
 * table is learnt at once, and the sway of a dancer who stands still does not undo that.
 */
export class GyroBias {
  readonly value = new Float64Array(3);
  private variance = UNKNOWN;
  private sinceRest: Seconds = 0;
  /** The six axes' integrals over each part of the second under way, and each part's length. */
  private readonly sums = new Float64Array(6 * PARTS);
  private readonly lengths = new Float64Array(PARTS);
  private part = -1;

  /** @param isCalm Whether the sensor might be at rest. */
  push(values: Float64Array, interval: Seconds, isCalm: boolean): void {
    const { sums, lengths } = this;
    this.sinceRest += interval;
    if (!isCalm) {
      this.part = -1;
      return;
    }
    if (this.part < 0) {
      this.part = 0;
      sums.fill(0);
      lengths.fill(0);
    }
    for (let axis = 0; axis < 6; axis++) sums[6 * this.part + axis] += values[axis] * interval;
    lengths[this.part] += interval;
    if (lengths[this.part] < PART || ++this.part < PARTS) return;
    this.part = -1;
    this.learn();
  }

  private partMean(part: number, axis: number): number {
    return this.sums[6 * part + axis] / this.lengths[part];
  }

  private mean(axis: number): number {
    let sum = 0;
    for (let part = 0; part < PARTS; part++) sum += this.partMean(part, axis);
    return sum / PARTS;
  }

  private learn(): void {
    let [scatter, upright, gravity] = [0, 0, 0];
    for (let axis = 3; axis < 6; axis++) {
      const mean = this.mean(axis);
      const tilting = this.partMean(PARTS - 1, axis - 3) - this.partMean(0, axis - 3);
      if (!(Math.abs(mean) <= LARGEST && Math.abs(tilting) <= STEADY)) return;
      upright += (mean - this.value[axis - 3]) * this.mean(axis - 3);
      gravity += this.mean(axis - 3) ** 2;
      for (let part = 0; part < PARTS; part++) scatter += (this.partMean(part, axis) - mean) ** 2 / (3 * (PARTS - 1));
    }
    this.variance = Math.min(UNKNOWN, this.variance + DRIFT * this.sinceRest);
    this.sinceRest = 0;
    // Noise averages out within a part. What scatter is left is sway, which is slow and does not.
    const gain = this.variance / (this.variance + FINEST + scatter + 40 * scatter * scatter);
    const turning = upright * upright > LARGEST_UPRIGHT ** 2 * gravity ? upright / gravity : 0;
    for (let axis = 0; axis < 3; axis++)
      this.value[axis] += gain * (this.mean(3 + axis) - turning * this.mean(axis) - this.value[axis]);
    if (turning === 0) this.variance *= 1 - gain;
  }
}
