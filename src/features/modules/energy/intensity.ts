import type { Seconds, Slot } from '../../../base/units.ts';
import type { SampleTiming, SensorHooks } from '../../module.ts';
import { ENERGY } from './features.ts';

/**
 * The time constants of a band-pass filter on the acceleration. The first reduces noise. The second removes gravity, and
 * is short so that the posture in which a dancer stops is soon forgotten.
 */
const [LOW_PASS, HIGH_PASS]: Seconds[] = [0.02, 0.08];
/** The filter passes about half of a dancer's acceleration, which this restores. */
const ACCELERATION_GAIN = 2;
/** The rotation, in deg/s, that counts as much as 1 g. */
const DEGREES_PER_G = 200;
/** In g. Noise, a gyroscope's bias and the sway of someone who stands stay below this. */
const NOISE = 0.06;
/** The time constant of each of the two low-pass filters that smooth the result. */
const SMOOTHING: Seconds = 0.12;
/** Once the unsmoothed value has been within the noise for the first of these times, it fades to 0 by the second. */
const [PAUSE, STOP]: Seconds[] = [0.15, 0.35];

/** How much one sensor moves: the smoothed size of its acceleration and rotation. */
export class SensorIntensity implements SensorHooks {
  private readonly fast = new Float64Array(3);
  private readonly slow = new Float64Array(3);
  private firstSmoothed = 0;
  private smoothed = 0;
  private quietFor: Seconds = 0;

  /** In g. It is 0 in stillness. */
  get value(): number {
    return Math.max(0, this.smoothed - NOISE);
  }

  /** Whether the readings have stopped changing. */
  get isQuiet(): boolean {
    return this.quietFor > PAUSE;
  }

  sample(axes: Float64Array, { interval, continues }: SampleTiming): void {
    const { fast, slow } = this;
    if (!continues) {
      for (let axis = 0; axis < 3; axis++) fast[axis] = slow[axis] = axes[axis];
      // A dancer probably still moves as before after a short gap, but not after a long one.
      if (interval > 1) this.firstSmoothed = this.smoothed = 0;
      return;
    }
    const fastGain = interval / (LOW_PASS + interval);
    const slowGain = interval / (HIGH_PASS + interval);
    let acceleration = 0;
    let rotation = 0;
    for (let axis = 0; axis < 3; axis++) {
      if (Number.isNaN(fast[axis])) fast[axis] = slow[axis] = axes[axis];
      fast[axis] += fastGain * (axes[axis] - fast[axis]);
      const passed = fast[axis] - slow[axis];
      slow[axis] += slowGain * passed;
      acceleration += passed * passed || 0;
      rotation += axes[3 + axis] * axes[3 + axis] || 0;
    }
    const size = Math.sqrt(ACCELERATION_GAIN ** 2 * acceleration + rotation / DEGREES_PER_G ** 2);
    const gain = interval / (SMOOTHING + interval);
    this.firstSmoothed += gain * (size - this.firstSmoothed);
    this.smoothed += gain * (this.firstSmoothed - this.smoothed);
    this.quietFor = size > NOISE + 0.1 * this.smoothed ? 0 : this.quietFor + interval;
    if (!this.isQuiet) return;
    const kept = Math.max(0, 1 - interval / Math.max(STOP - this.quietFor, interval));
    this.firstSmoothed *= kept;
    this.smoothed *= kept;
  }

  write(table: Float64Array, slot: Slot): void {
    table[slot + ENERGY.sensor.intensity] = this.value;
  }
}
