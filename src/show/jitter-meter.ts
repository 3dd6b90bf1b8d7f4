import type { Milliseconds, Seconds } from '../base/units.ts';

const SECONDS = 30;
const LEAST_SECONDS = 3;
/** This share of the seconds may be worse than the result, so that one hiccup does not decide it. */
const IGNORED = 0.1;
/** Jitter below this is not heard as uneven rhythm, and needs no buffer. */
const NEGLIGIBLE: Milliseconds = 5;
const MARGIN: Milliseconds = 5;
const MAX_SUGGESTED: Milliseconds = 500;

/** Measures how long after their own times a sensor's samples arrive. The quickest ones have a delay of about 0. */
export class JitterMeter {
  /** The longest delay in each of the last seconds in which samples came. */
  private readonly worst = new Float32Array(SECONDS);
  private completed = 0;
  private secondEnds: Seconds = Number.NaN;
  private longest: Seconds = 0;

  add(delay: Seconds, now: Seconds): void {
    if (now >= this.secondEnds) {
      this.worst[this.completed++ % SECONDS] = this.longest;
      this.longest = 0;
    }
    if (!(now < this.secondEnds)) this.secondEnds = now + 1;
    if (delay > this.longest) this.longest = delay;
  }

  /** The delay that no sample exceeded in nine of ten recent seconds. Null in the first seconds. */
  get jitterMs(): Milliseconds | null {
    const count = Math.min(this.completed, SECONDS);
    if (count < LEAST_SECONDS) return null;
    return Math.round(1000 * this.worst.slice(0, count).sort()[count - 1 - Math.floor(IGNORED * count)]);
  }
}

/** The `bufferMs` that would steady sensors with these jitters: 0 if they need none, and null if none is known. */
export function suggestedBufferMs(jitters: readonly (Milliseconds | null)[]): Milliseconds | null {
  const worst = jitters.reduce<number>((most, jitter) => Math.max(most, jitter ?? -1), -1);
  if (worst < 0) return null;
  return worst < NEGLIGIBLE ? 0 : Math.min(10 * Math.ceil((worst + MARGIN) / 10), MAX_SUGGESTED);
}
