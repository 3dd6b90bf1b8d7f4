import type { Seconds } from '../../base/units.ts';
import { GYRO_UNITS } from '../formats/units.ts';

/** Counts per deg/s of common gyroscopes at each of their ranges, and thousandths. */
const COUNTS = [14.3, 16.4, 28.6, 32.8, 57.1, 65.5, 114.3, 131, 262, 1000];
/**
 * Acceleration is smoothed twice with the first time constant and once more with the second, which leaves only gravity.
 */
const QUICK: Seconds = 0.5;
const SLOW: Seconds = 1;
const MAX_STEP: Seconds = 0.25;
/**
 * A factor that is far too large collapses the averages onto one axis, where they agree. So shrinking is penalised too.
 */
const SHRINK_PENALTY = 0.05;
/** In deg/s: a peak beyond any wearable gyroscope, and a mean beyond what a limb can sustain. */
const FASTEST = 4200;
const FASTEST_MEAN = 1000;
/**
 * Pairs of a rival's minimum error and the fraction of it that the best factor must stay under. Less evidence needs a
 * wider margin.
 */
const MARGINS = [
  [0.3, 0.9],
  [0.04, 0.75],
  [1e-4, 0.25],
];
/**
 * Counts need a wider margin: there are many candidates that could fit by chance, some within a sixth of each other.
 */
const COUNTS_MARGIN = 0.4;
const NEIGHBOUR_MARGIN = 0.7;
/** Overruling a declared unit needs a wider margin than choosing a missing one. */
const OVERRULE_MARGIN = 0.7;
/** In rad/s: a gyroscope's usual full scale, the largest full scale, and more than a limb can sustain. */
const FULL_SCALE = 36;
const LARGEST_SCALE = 72;
const MAX_SUSTAINED = 20;
/** The error per second of a sensor whose tilt changes by tens of degrees. */
const SWINGING_ERROR = 0.01;

interface Trial {
  factor: number;
  /** The three averages, in the sensor's current axes. */
  means: Float64Array;
  error: number;
}

/** Rotates each average about a unit axis, opposite to the sensor's rotation. */
function counterRotate(means: Float64Array, x: number, y: number, z: number, angle: number): void {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  for (let at = 0; at < means.length; at += 3) {
    const a = means[at];
    const b = means[at + 1];
    const c = means[at + 2];
    const along = (x * a + y * b + z * c) * (1 - cos);
    means[at] = a * cos - (y * c - z * b) * sin + x * along;
    means[at + 1] = b * cos - (z * a - x * c) * sin + y * along;
    means[at + 2] = c * cos - (x * b - y * a) * sin + z * along;
  }
}

/**
 * Finds the gyroscope unit under which the measured rotation explains how gravity moves in the sensor's axes. The unit
 * of acceleration does not matter.
 */
export class GyroUnitEstimator {
  /** The largest value on any axis. */
  peak = 0;
  /** Only whole numbers can be counts. */
  isWhole = true;
  /** One trial for each candidate factor. The first has the factor 0, which stands for no rotation. */
  private trials: Trial[];
  private readonly named: number;
  private readonly before = new Float64Array(3);
  private time: Seconds = Number.NaN;
  private consecutive = 0;
  private size = 0;
  private seconds: Seconds = 0;
  private rates = 0;
  private samples = 0;

  constructor(declared: number = GYRO_UNITS['deg/s']) {
    const named = [...new Set([0, GYRO_UNITS['deg/s'], GYRO_UNITS['rad/s'], declared])];
    this.named = named.length;
    this.trials = [...named, ...COUNTS.map((counts) => 1 / counts)].map((factor) => ({
      factor,
      means: new Float64Array(9),
      error: 0,
    }));
  }

  private get meanRate(): number {
    return this.rates / this.samples;
  }

  /** @param hasGravity If false, only the magnitude of the rotation is recorded. */
  push(time: Seconds, values: readonly number[], hasGravity: boolean): void {
    const { before } = this;
    const rate = Math.abs(values[3]) + Math.abs(values[4]) + Math.abs(values[5]);
    if (!(rate < Infinity)) return;
    this.samples++;
    this.rates += Math.sqrt(values[3] ** 2 + values[4] ** 2 + values[5] ** 2);
    this.peak = Math.max(this.peak, Math.abs(values[3]), Math.abs(values[4]), Math.abs(values[5]));
    if (this.isWhole && !Number.isInteger(rate)) {
      this.isWhole = false;
      this.trials = this.trials.slice(0, this.named);
    }
    const size = Math.sqrt(values[0] ** 2 + values[1] ** 2 + values[2] ** 2);
    const step = time - this.time;
    if (!hasGravity || !(size > 0 && size < Infinity) || step === 0) return;
    this.consecutive = step > 0 && step < MAX_STEP ? this.consecutive + 1 : 1;
    this.time = time;
    this.follow(values, size, this.consecutive > 1 ? step : 0);
    for (let axis = 0; axis < 3; axis++) before[axis] = values[3 + axis];
  }

  /** Gravity moves a lot, although in deg/s the gyroscope's values would mean that the sensor hardly turns. */
  get isTooSlowForDegrees(): boolean {
    const [{ error }] = this.trials;
    return error > SWINGING_ERROR * Math.max(this.seconds, 5) && this.peak > 1 && this.peak < FULL_SCALE;
  }

  /** @param isLast No more samples will be examined, so the mean rate counts as evidence too. */
  isTooFastForRadians(isUnknown: boolean, isLast: boolean): boolean {
    const isFast = isUnknown
      ? this.peak > FULL_SCALE || (isLast && this.meanRate > MAX_SUSTAINED)
      : this.peak > LARGEST_SCALE;
    return isFast && !this.isWhole && this.peak < FASTEST;
  }

  /** Returns the factor that fits clearly better than all others, if there is one. */
  factor(declared?: number): number | undefined {
    const [best, ...rest] = this.trials
      .filter(({ factor }) => factor * this.peak < FASTEST && factor * this.meanRate < FASTEST_MEAN)
      .sort((a, b) => a.error - b.error);
    if (!best?.factor) return undefined;
    const most = (declared ?? best.factor) === best.factor || this.isTooSlowForDegrees ? 1 : OVERRULE_MARGIN;
    const isBeaten = ({ factor, error }: Trial): boolean => {
      const [, share = 0] = MARGINS.find(([least]) => error > least) ?? [];
      if (factor < 1.5 * best.factor && best.factor < 1.5 * factor) return best.error < NEIGHBOUR_MARGIN * error;
      return best.error < Math.min(share, this.isWhole ? COUNTS_MARGIN : most) * error;
    };
    return rest.every(isBeaten) ? best.factor : undefined;
  }

  private follow(values: readonly number[], size: number, step: Seconds): void {
    const { before } = this;
    const x = (before[0] + values[3]) / 2;
    const y = (before[1] + values[4]) / 2;
    const z = (before[2] + values[5]) / 2;
    const rate = Math.sqrt(x * x + y * y + z * z);
    const quick = Math.max(1 / this.consecutive, step / (QUICK + step));
    const slow = Math.max(1 / this.consecutive, step / (SLOW + step));
    this.seconds += step;
    this.size += slow * (size - this.size);
    for (const trial of this.trials) {
      const { means } = trial;
      const angle = (rate * trial.factor * step) / GYRO_UNITS['rad/s'];
      if (angle > 0) counterRotate(means, x / rate, y / rate, z / rate, angle);
      let apart = 0;
      let length = 0;
      for (let axis = 0; axis < 3; axis++) {
        means[axis] += quick * (values[axis] - means[axis]);
        means[3 + axis] += quick * (means[axis] - means[3 + axis]);
        means[6 + axis] += slow * (means[3 + axis] - means[6 + axis]);
        apart += (means[3 + axis] - means[6 + axis]) ** 2;
        length += means[6 + axis] ** 2;
      }
      trial.error += step * Math.min(1, apart / length + SHRINK_PENALTY * (1 - Math.sqrt(length) / this.size) ** 2);
    }
  }
}
