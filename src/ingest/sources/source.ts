import type { Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import type { SourceReport } from '../../protocol/index.ts';
import type { Sample } from '../sample.ts';
import type { SensorCounts } from '../tally.ts';

/** What a source is given by the show that runs it. All times are on the show's clock. */
export interface SourceHost {
  log: Log;
  /** Seconds on the show's clock for each real second. */
  speed: number;
  now(): Seconds;
  /** When to begin playing. Sources that are ready at about the same moment get the same time, and so stay in sync. */
  startTime(): Seconds;
  /** Delivers samples that have just arrived. An empty list requests a call of `poll`. */
  deliver(source: Source, samples: readonly Sample[]): void;
}

/** The part of a source's report that the source itself knows. */
export type SourceStatus = Pick<SourceReport, 'state' | 'problem' | 'format' | 'skipped' | 'playback' | 'unknown'>;

export interface Source {
  /** Never throws. An error appears in the log and in the status. */
  start(): void;
  /**
   * For a source that must listen before the show starts. It is called instead of `start`, and resolves when the source
   * has opened or has logged why it could not.
   */
  startEarly?(): Promise<void>;
  stop(): Promise<void>;
  status(): SourceStatus;
  countsOf(sensor: string): SensorCounts | undefined;
  /** The code that its senders must give, if it requires one. */
  readonly accessCode?: string;
  /** Whether anyone may join it. Its sensors then have the audience's priority, unless the config places them. */
  readonly mayBeCrowd?: boolean;
  /**
   * For a source that plays on a schedule: when its next sample is due. `poll` returns the samples due up to a time.
   */
  readonly due?: Seconds;
  poll?(upTo: Seconds, now: Seconds): readonly Sample[];
}
