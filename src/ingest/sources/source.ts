import type { Log } from '../../base/problem.ts';
import type { PlaybackReport, UnknownAddress } from '../../base/protocol.ts';
import type { Seconds } from '../../base/units.ts';
import type { Sample } from '../sample.ts';
import type { SensorCounts } from '../tally.ts';

/** What a source is given by the show that runs it. All times are on the show's clock. */
export interface SourceHost {
  log: Log;
  /** Seconds on the show's clock for each real second. */
  speed: number;
  now(): Seconds;
  /** When to begin playing. Sources that are ready at about the same time get the same, and so stay in step. */
  startTime(): Seconds;
  /** Hands over samples that have just arrived. With none, it asks to have `poll` called. */
  deliver(source: Source, samples: readonly Sample[]): void;
}

export interface SourceStatus {
  state: 'waiting' | 'running' | 'ended' | 'failed';
  /** What is wrong, and the mend. */
  problem?: string;
  format?: string;
  /** Packets or lines that could not be used. */
  skipped: number;
  playback?: PlaybackReport;
  unknown?: UnknownAddress[];
}

export interface Source {
  /** Never throws: a fault shows in the log and the status. */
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
  /** Whether an audience may send to it. */
  readonly mayBeCrowd?: boolean;
  /** For a source that paces itself: when its next sample is due, and those that are due up to a time. */
  readonly due?: Seconds;
  poll?(upTo: Seconds, now: Seconds): readonly Sample[];
}
