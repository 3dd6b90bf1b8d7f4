import type { Seconds } from '../base/units.ts';

/** A trigger competes with those of this long before it. */
const MEMORY: Seconds = 3;
const MAX_REMEMBERED = 256;
/** Two dancers who move together would sound as a flam, so the second is left out. */
const SHORTEST_GAP: Seconds = 0.07;
/** Over a short time, this many times the rate may be played, beginning with a burst of up to `SMALLEST_BURST`. */
const [PEAK_RATE, SMALLEST_BURST] = [1.3, 2];

/** What a `density` multiplies a rate by: 0 at 0, 1 at the default of 0.5, and 3 at 1. */
export const densityFactor = (density: number): number => density + 2 * density * density;

/**
 * Limits all the instances of a mapping to a number of triggers a second, and keeps the strongest. A note cannot wait
 * to be compared with later ones, so a trigger passes if it would have been among the strongest of the last seconds.
 */
export class Budget {
  private readonly times = new Float64Array(MAX_REMEMBERED).fill(-Infinity);
  private readonly scores = new Float64Array(MAX_REMEMBERED);
  private nextIndex = 0;
  private credit = Infinity;
  private creditedAt: Seconds = 0;
  private spentAt: Seconds = -Infinity;

  /** Notes a trigger, and returns whether it may act. If it does act, call `spend`. */
  admits(time: Seconds, score: number, perSecond: number): boolean {
    const { times, scores } = this;
    let stronger = 0;
    for (let i = 0; i < MAX_REMEMBERED; i++) if (times[i] > time - MEMORY && scores[i] > score) stronger++;
    times[this.nextIndex] = time;
    scores[this.nextIndex] = score;
    this.nextIndex = (this.nextIndex + 1) % MAX_REMEMBERED;
    if (!(perSecond > 0)) return false;
    const earned = PEAK_RATE * perSecond * Math.max(0, time - this.creditedAt);
    this.credit = Math.min(this.credit + earned, Math.max(SMALLEST_BURST, perSecond));
    this.creditedAt = time;
    return stronger < perSecond * MEMORY && this.credit >= 1 && time - this.spentAt >= SHORTEST_GAP;
  }

  spend(time: Seconds): void {
    this.credit--;
    this.spentAt = time;
  }
}
