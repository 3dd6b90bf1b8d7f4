import { keepTimersPrecise } from '../base/timers.ts';
import type { Seconds } from '../base/units.ts';
import type { Sample } from '../ingest/sample.ts';

/**
 * Holds the samples of sources that have a `bufferMs` until they are due, so that an uneven network delay becomes an
 * even one. The samples keep their own times, so lags and recordings are the same as without it.
 */
export class JitterBuffer {
  /** Both are in order of due time. */
  private readonly samples: Sample[] = [];
  private readonly dueTimes: Seconds[] = [];

  get due(): Seconds {
    return this.dueTimes.length > 0 ? this.dueTimes[0] : Infinity;
  }

  add(sample: Sample, due: Seconds): void {
    const { samples, dueTimes } = this;
    let at = samples.length;
    for (; at > 0 && dueTimes[at - 1] > due; at--) {
      samples[at] = samples[at - 1];
      dueTimes[at] = dueTimes[at - 1];
    }
    samples[at] = sample;
    dueTimes[at] = due;
    keepTimersPrecise();
  }

  /** Removes and returns the first sample, if it is due. */
  take(now: Seconds): Sample | undefined {
    if (this.due > now) return undefined;
    this.dueTimes.shift();
    return this.samples.shift();
  }
}
