import { UserError } from '../../base/problem.ts';
import { INSTANT, type Seconds } from '../../base/units.ts';
import type { Sample } from '../sample.ts';
import type { Tally } from '../tally.ts';

/** The furthest that rows may be out of order. Sensors that send in bursts cause far less. */
export const MAX_DISORDER: Seconds = 5;
/** This many samples at about the same time mean that the times are not in seconds. */
const MAX_PENDING = 2_000_000;

export const byTime = (a: Sample, b: Sample): number => a.time - b.time;

/** Removes and returns the samples up to a time, from a sorted list. */
export function takeUpTo(samples: Sample[], time: Seconds): Sample[] {
  let count = 0;
  while (count < samples.length && samples[count].time <= time) count++;
  return samples.splice(0, count);
}

/** Sorts a file's samples by time as they stream past. It drops duplicates, and single rows whose time is far off. */
export class TimeOrder {
  private readonly pending: Sample[] = [];
  private readonly lastTimes = new Map<string, Seconds>();
  private latest: Seconds = Number.NaN;
  private isSorted = true;
  /** A sample far in time from the others. The next sample shows whether it is an outlier or the end of a pause. */
  private outlier: Sample | undefined;

  constructor(
    private readonly file: string,
    private readonly tally: Tally,
  ) {}

  push(samples: Sample[]): Sample[] {
    for (const sample of samples) this.add(sample);
    if (this.pending.length > MAX_PENDING)
      throw new UserError(`${this.file}: millions of rows lie within ${MAX_DISORDER} s. Give the times in seconds.`);
    return this.release(this.latest - MAX_DISORDER);
  }

  end(): Sample[] {
    if (this.outlier && !(this.outlier.time <= this.latest)) this.keep(this.outlier);
    else if (this.outlier) this.discard(this.outlier);
    this.outlier = undefined;
    return this.release(Infinity);
  }

  private add(sample: Sample): void {
    const { outlier } = this;
    if (outlier) {
      this.outlier = undefined;
      const returns = this.isNear(sample.time) || sample.time < outlier.time - MAX_DISORDER;
      if (returns) this.discard(outlier);
      else if (!(outlier.time <= this.latest)) this.keep(outlier);
      else
        throw new UserError(
          `${this.file}: the time goes back from ${this.latest} s to ${outlier.time} s, at sensor ${outlier.sensor}. ` +
            'Sort the rows by time, or give each sensor or take its own file.',
        );
    }
    if (this.isNear(sample.time)) this.keep(sample);
    else this.outlier = sample;
  }

  private isNear(time: Seconds): boolean {
    return Math.abs(time - this.latest) <= MAX_DISORDER;
  }

  private keep(sample: Sample): void {
    this.pending.push(sample);
    if (sample.time < this.latest) this.isSorted = false;
    else this.latest = sample.time;
  }

  private discard({ sensor, time }: Sample): void {
    this.tally.skip(`a row of sensor ${sensor} at ${time} s, far from the rows around it`);
  }

  private release(upTo: Seconds): Sample[] {
    if (!this.isSorted) this.pending.sort(byTime);
    this.isSorted = true;
    return takeUpTo(this.pending, upTo).filter(({ sensor, time }) => {
      const isNew = time > (this.lastTimes.get(sensor) ?? -Infinity) + INSTANT;
      if (isNew) this.lastTimes.set(sensor, time);
      else {
        const counts = this.tally.of(sensor);
        if (counts) counts.duplicates++;
      }
      return isNew;
    });
  }
}
