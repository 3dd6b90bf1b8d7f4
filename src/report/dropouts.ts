import type { Seconds } from '../base/units.ts';
import { isInput } from '../ingest/input.ts';
import type { Sample } from '../ingest/sample.ts';
import type { Tally } from '../ingest/tally.ts';

/** A gap between samples is a dropout if it is longer than this, and than a few of the sensor's usual intervals. */
export const MIN_DROPOUT: Seconds = 0.1;
const MIN_INTERVALS = 3;
const MAX_STORED_GAPS = 2000;

export interface SensorCoverage {
  first: Seconds;
  last: Seconds;
  samples: number;
  /** The number of dropouts, their total length and the longest of them. */
  count: number;
  total: Seconds;
  longest: Seconds;
  /** The start and end of each dropout, up to `MAX_STORED_GAPS` of them. */
  gaps: [from: Seconds, to: Seconds][];
}

/** Finds the gaps in each sensor's samples over a take. */
export class Dropouts {
  readonly sensors = new Map<string, SensorCoverage>();
  private readonly files: [Tally, ReadonlyMap<string, string>][] = [];

  readonly onFile = (tally: Tally, ids: ReadonlyMap<string, string>): void => void this.files.push([tally, ids]);

  take(samples: readonly Sample[]): void {
    for (const sample of samples) {
      if (isInput(sample)) continue;
      const { sensor, time } = sample;
      const coverage = this.sensors.get(sensor) ?? {
        first: time,
        last: time,
        samples: 0,
        count: 0,
        total: 0,
        longest: 0,
        gaps: [],
      };
      if (coverage.samples === 0) this.sensors.set(sensor, coverage);
      const gap = time - coverage.last;
      const usualInterval = (coverage.last - coverage.first - coverage.total) / (coverage.samples - 1 - coverage.count);
      if (gap > MIN_DROPOUT && gap > MIN_INTERVALS * usualInterval) {
        if (coverage.count++ < MAX_STORED_GAPS) coverage.gaps.push([coverage.last, time]);
        coverage.total += gap;
        coverage.longest = Math.max(coverage.longest, gap);
      }
      coverage.last = time;
      coverage.samples++;
    }
  }

  /** The number of samples that are missing according to the sensor's own sequence counter. */
  lost(id: string): number {
    for (const [tally, ids] of this.files)
      for (const [idInFile, idInTake] of ids) if (idInTake === id) return tally.sensors.get(idInFile)?.lost ?? 0;
    return 0;
  }
}
