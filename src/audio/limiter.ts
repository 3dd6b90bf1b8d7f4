import { smoothing } from '../base/units.ts';
import { SAMPLE_RATE } from './commands.ts';

/** -1.5 dBFS, which leaves room for the peaks that a converter makes between samples. */
export const CEILING = 10 ** (-1.5 / 20);
/** The sound is delayed by this many frames (1.3 ms), in which the gain comes down before a peak. A power of two. */
export const LOOKAHEAD = 64;
/** Longer than half a period of the lowest bass note, so that the gain does not follow its waveform. */
const HOLD_FRAMES = 0.02 * SAMPLE_RATE;
const RELEASE = smoothing(1 / SAMPLE_RATE, 0.15);

/** A stereo peak limiter with lookahead. Below its ceiling it only delays the sound. */
export class Limiter {
  private readonly delayedLeft = new Float32Array(LOOKAHEAD);
  private readonly delayedRight = new Float32Array(LOOKAHEAD);
  /** The latest gain reductions, whose mean is applied. */
  private readonly reductions = new Float64Array(LOOKAHEAD);
  private sum = 0;
  private reduction = 0;
  private hold = 0;
  private index = 0;

  process(left: Float32Array, right: Float32Array, frames: number): void {
    const { delayedLeft, delayedRight, reductions } = this;
    let { sum, reduction, hold, index } = this;
    for (let i = 0; i < frames; i++) {
      const peak = Math.max(Math.abs(left[i]), Math.abs(right[i]));
      const needed = peak > CEILING ? 1 - CEILING / peak : 0;
      // A slightly lower peak renews the hold too, or the release would pass it while it is still in the delay.
      if (needed > 0.98 * reduction) {
        reduction = Math.max(reduction, needed);
        hold = HOLD_FRAMES;
      } else if (hold > 0) hold--;
      else reduction = reduction < 1e-6 ? 0 : reduction * (1 - RELEASE);
      sum += reduction - reductions[index];
      reductions[index] = reduction;
      const gain = 1 - sum / LOOKAHEAD;
      const outLeft = delayedLeft[index] * gain;
      const outRight = delayedRight[index] * gain;
      delayedLeft[index] = left[i];
      delayedRight[index] = right[i];
      left[i] = outLeft;
      right[i] = outRight;
      index = (index + 1) & (LOOKAHEAD - 1);
    }
    this.sum = sum;
    this.reduction = reduction;
    this.hold = hold;
    this.index = index;
  }

  clear(): void {
    this.delayedLeft.fill(0);
    this.delayedRight.fill(0);
    this.reductions.fill(0);
    this.sum = this.reduction = this.hold = 0;
  }
}
