import type { Seconds } from '../../base/units.ts';

/** A longer silence is a pause, as when a sensor is switched off, and no loss. */
const PAUSE: Seconds = 5;
/** Timestamps closer than this were assigned to a burst of samples as it was read, and do not show the period. */
const SHORTEST: Seconds = 0.0019;
/** Steps are evaluated in blocks of this size, against the period of the most recent ones. */
const BLOCK = 16;
const MEMORY = 128;
/** Wi-Fi never loses packets evenly for this long, so the sender must have changed its rate. */
const NEW_RATE_AFTER: Seconds = 30;

/**
 * Returns the period of which nearly all steps are multiples. A sender with uneven timestamps, or that sends only on
 * change, has none.
 */
function periodOf(steps: readonly Seconds[]): Seconds | undefined {
  const short = Float64Array.from(steps).sort()[Math.floor(steps.length / 8)];
  const single = steps.filter((step) => step > 0.6 * short && step < 1.55 * short);
  const period = single.reduce((sum, step) => sum + step, 0) / single.length;
  const fits = (step: Seconds): boolean => Math.abs(step / period - Math.max(1, Math.round(step / period))) < 0.3;
  const longer = steps.filter((step) => step > 1.55 * short && step < 8 * period);
  const isEven =
    steps.filter(fits).length >= 0.85 * steps.length && longer.filter(fits).length >= 0.8 * longer.length - 1;
  return isEven && period > SHORTEST ? period : undefined;
}

/** Counts lost samples from the gaps between a sender's own timestamps. */
export class Gaps {
  private last: Seconds = Number.NaN;
  private steps: Seconds[] = [];
  private fresh = 0;
  /** Every step in the current block is one period, as for a healthy sensor. */
  private isEven = true;
  private period: Seconds | undefined;
  private slowerSince: Seconds | undefined;

  /** Returns the number of lost samples found since the last call. */
  push(time: Seconds): number {
    const step = time - this.last;
    if (step <= 0 && step > -PAUSE) return 0;
    this.last = time;
    if (!(step > 0 && step < PAUSE)) {
      // The rate may have changed during the pause.
      [this.steps, this.fresh, this.period] = [[], 0, undefined];
      return 0;
    }
    this.steps.push(step);
    this.isEven &&= Math.abs(step / (this.period ?? 0) - 1) < 0.3;
    return ++this.fresh < BLOCK ? 0 : this.count(time);
  }

  private count(now: Seconds): number {
    const { isEven } = this;
    this.steps.splice(0, this.steps.length - MEMORY);
    this.fresh = 0;
    this.isEven = true;
    if (isEven) this.slowerSince = undefined;
    if (isEven) return 0;
    const found = periodOf(this.steps);
    const isSlower = found !== undefined && this.period !== undefined && found > 1.5 * this.period;
    this.slowerSince = isSlower ? (this.slowerSince ?? now) : undefined;
    if (now - (this.slowerSince ?? -Infinity) > NEW_RATE_AFTER) this.period = found;
    const { period } = this;
    // A late timestamp and the short step after it cancel out.
    return period
      ? Math.max(
          0,
          this.steps.slice(-BLOCK).reduce((sum, step) => sum + Math.round(step / period) - 1, 0),
        )
      : 0;
  }
}
