import { closest, median, type Range, type Seconds } from '../../base/units.ts';
import { ACCEL_UNITS } from '../formats/units.ts';

const WINDOW: Seconds = 1;
const MAX_WINDOWS = 32;
// The steadiness of acceleration is the length of its mean over the mean of its lengths. These are the minimums for:
// any signal with gravity, a sensor that turns gently, one that hardly turns, and a partial window that is still enough
// to use.
const MIN_STEADINESS = 0.4;
const GENTLE = 0.7;
const CALM = 0.93;
const STILL = 0.98;
/** The largest relative variation in magnitude while a sensor turns gently. */
const MAX_VARIATION = 0.1;
/** How far off an uncalibrated sensor may be. */
const TOLERANCE = 1.12;
/** The range of a dancer's mean acceleration, in g. A swinging limb adds centripetal acceleration to gravity. */
const ROUGH: Range = [0.75, 2.5];
const ROUGH_AT_REST = 1.25;
/** With gravity, no whole window has a mean magnitude below this, in g. */
const LEAST_SIZE = 0.5;
const NAMED = [ACCEL_UNITS.g, ACCEL_UNITS['m/s2']];
/** Common counts per g: powers of two, or thousandths. */
const COUNTS = [128, 256, 512, 1000, 1024, 2048, 4096, 8192, 16384];

interface WindowStats {
  /** `size` is the mean of the magnitudes, and `meanLength` is the magnitude of the mean vector. */
  size: number;
  meanLength: number;
  /** The standard deviation of the magnitudes. */
  spread: number;
}

/** Estimates the magnitude of gravity in one sensor's raw unit, from windows of one second. */
export class GravityEstimator {
  samples = 0;
  private windows = 0;
  private readonly latest: WindowStats[] = [];
  private start: Seconds = 0;
  /** Sums over the current window: x, y, z, the magnitudes, the sample count and the squared magnitudes. */
  private readonly sums = new Float64Array(6);
  /**
   * A converter that reads half its range at 0 g gives three similar values, whose magnitude says nothing about
   * gravity.
   */
  private mayBeOffset = true;

  push(time: Seconds, x: number, y: number, z: number): void {
    const { sums } = this;
    const size = Math.sqrt(x * x + y * y + z * z);
    if (!(size > 0 && size < Infinity)) return;
    if (sums[4] >= 4 && Math.abs(time - this.start) >= WINDOW) {
      this.latest[this.windows++ % MAX_WINDOWS] = this.current;
      sums.fill(0);
    }
    if (sums[4]++ === 0) this.start = time;
    sums[0] += x;
    sums[1] += y;
    sums[2] += z;
    sums[3] += size;
    sums[5] += size * size;
    this.samples++;
    this.mayBeOffset &&= Math.min(x, y, z) > 0.3 * size;
  }

  /** The median magnitude of the acceleration. */
  get size(): number {
    return median(this.all.map(({ size }) => size));
  }

  /**
   * The magnitude of gravity, if the sensor has been calm. Movement only raises the mean magnitude, so the smallest is
   * used.
   */
  get calm(): number | undefined {
    const { size, meanLength, spread } = this.all.reduce((a, b) => (b.size < a.size ? b : a));
    const share = this.windows === 0 ? STILL : spread < MAX_VARIATION * size ? GENTLE : CALM;
    return meanLength > share * size ? size : undefined;
  }

  /** Returns the factor that makes gravity 1 g, if there was a calm window. */
  factor(): number | undefined {
    const { calm = Number.NaN } = this;
    const sizes = [...NAMED.map((factor) => 1 / factor), ...(this.mayBeOffset ? [] : COUNTS)];
    const size = closest(calm, sizes);
    return calm / size < TOLERANCE && size / calm < TOLERANCE ? 1 / size : undefined;
  }

  /** Chooses between g and m/s2 only. They differ so much that this works even during vigorous dancing. */
  roughFactor(): number | undefined {
    const meanLength = median(this.all.map((window) => window.meanLength));
    if (!(meanLength > MIN_STEADINESS * this.size)) return undefined;
    const most = meanLength > STILL * this.size ? ROUGH_AT_REST : ROUGH[1];
    // A swinging arm pulls steadily in one direction too, but unlike gravity the pull ends when the arm rests.
    const least = Math.min(...this.all.map(({ size }) => size));
    return NAMED.find(
      (factor) => meanLength * factor > ROUGH[0] && meanLength * factor < most && least * factor > LEAST_SIZE,
    );
  }

  private get all(): WindowStats[] {
    return this.windows > 0 ? this.latest : [this.current];
  }

  private get current(): WindowStats {
    const [x, y, z, sizes, count, squares] = this.sums;
    const size = sizes / count;
    return { size, meanLength: Math.hypot(x, y, z) / count, spread: Math.sqrt(Math.abs(squares / count - size ** 2)) };
  }
}

/** Whether an acceleration includes the gravity vector that is given beside it, whatever the unit and sign of each. */
export function includesGravity(accels: number[][], gravities: number[][]): boolean {
  let [along, whole] = [0, 0];
  for (const [i, [x, y, z]] of accels.entries()) {
    const [a, b, c] = gravities[i];
    const share = (x * a + y * b + z * c) / Math.hypot(a, b, c);
    if (Number.isNaN(share)) continue;
    along += share;
    whole += Math.hypot(x, y, z);
  }
  return Math.abs(along) >= MIN_STEADINESS * whole;
}
