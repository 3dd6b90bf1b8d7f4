import type { Seconds } from '../base/units.ts';

export interface SensorCounts {
  samples: number;
  /** Samples that the device's counter or clock shows were taken, but that never arrived whole. */
  lost: number;
  /** In a live show, the fraction of samples lost in the last ten seconds. */
  loss?: number;
  /** Samples that arrived more than once, or after later ones. */
  duplicates: number;
  /** Where its sample times come from. Lags are less accurate with arrival times. */
  clock?: 'device' | 'arrival';
  /** A phone's battery level, from 0 to 1, if its browser tells it. */
  charge?: number;
}

/** Well above any ensemble. Without a limit, a stream of ever new ids would use up the memory. */
export const MAX_SENSORS = 1024;
export const TOO_MANY = `a source can have ${MAX_SENSORS} sensors, and further ones are left out`;
/** A port that opens in the middle of a packet skips a few, which deserves no warning. */
const SKIPS_BEFORE_WARNING = 10;
const LOSS_WINDOW_SECONDS = 10;

/** Counts the samples that one source has received, lost and skipped. */
export class Tally {
  readonly sensors = new Map<string, SensorCounts>();
  /** Packets or lines that could not be used. */
  skipped = 0;
  firstSkip: string | undefined;
  /** Each sensor's totals of lost and received samples, at each of the last few seconds. */
  private readonly history = new WeakMap<SensorCounts, [lost: number, samples: number][]>();
  private lossUpdatedAt: Seconds = -Infinity;

  /** @param onSkips Called once with the first reason, when enough has been skipped to deserve a warning. */
  constructor(private readonly onSkips?: (reason: string) => void) {}

  get isFull(): boolean {
    return this.sensors.size >= MAX_SENSORS;
  }

  skip(reason: string): void {
    this.firstSkip ??= reason;
    if (++this.skipped === SKIPS_BEFORE_WARNING) this.onSkips?.(this.firstSkip);
  }

  /** A sensor's counts, or undefined if it is new and the limit on sensors has been reached. */
  of(sensor: string): SensorCounts | undefined {
    let counts = this.sensors.get(sensor);
    if (counts) return counts;
    if (this.isFull) {
      this.skip(TOO_MANY);
      return undefined;
    }
    counts = { samples: 0, lost: 0, duplicates: 0 };
    this.sensors.set(sensor, counts);
    return counts;
  }

  /** Brings each sensor's `loss` up to date, once a second. */
  updateLoss(now: Seconds): void {
    if (now - this.lossUpdatedAt < 1) return;
    this.lossUpdatedAt = now;
    for (const counts of this.sensors.values()) {
      const history = this.history.get(counts) ?? [[0, 0]];
      this.history.set(counts, history);
      const lost = counts.lost - history[0][0];
      // During the first second `loss` stays unset, and readers use the totals.
      if (history.length > 1) counts.loss = lost && lost / (lost + counts.samples - history[0][1]);
      if (history.push([counts.lost, counts.samples]) > LOSS_WINDOW_SECONDS) history.shift();
    }
  }

  total(key: 'samples' | 'lost' | 'duplicates'): number {
    let sum = 0;
    for (const counts of this.sensors.values()) sum += counts[key];
    return sum;
  }

  /** A one-line summary of skipped, lost and repeated data, if there was any. */
  describeLosses(): string | undefined {
    const parts = [
      this.skipped && `${this.skipped} unreadable skipped (first: ${this.firstSkip})`,
      this.total('lost') && `${this.total('lost')} samples lost`,
      this.total('duplicates') && `${this.total('duplicates')} repeated samples dropped`,
    ];
    return parts.filter(Boolean).join('; ') || undefined;
  }
}
