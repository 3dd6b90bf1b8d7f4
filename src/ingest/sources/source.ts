import type { Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import type { SourceReport } from '../../protocol/index.ts';
import type { OfferedRole, PhoneState } from '../../protocol/phone.ts';
import type { Sample } from '../sample.ts';
import type { SensorCounts } from '../tally.ts';

/** Who a network device says that it is. */
export interface SenderIdentity {
  /** The sensor id that it gives, with the source's prefix. Its source adds a number if another device has that id. */
  claimedId: string;
  /** The token that it gives as `device`, or else its address. */
  device: string;
  hasToken: boolean;
  /** Whether it sends to a `phones` source. Its id has then been typed or picked by a dancer. */
  isPhonePage: boolean;
}

/** A device has begun to send, has said that it is leaving, or has been silent for so long that its source drops it. */
export type SenderEvent = SenderIdentity | 'left' | 'forgotten';

/** What one phone should show. */
export interface PhoneView {
  state: PhoneState;
  dancer: string;
  isFlashing: boolean;
  countdown: { text: string; endsAt: Seconds } | undefined;
}

export interface PhoneUpdate {
  scene: string | undefined;
  roles: Omit<OfferedRole, 'colour'>[];
  /** Every dancer's name, if they have changed. Their colours depend on each other. */
  dancers?: string[];
  /** The views that have changed, by the source's own sensor ids. */
  phones: [sensor: string, view: PhoneView][];
}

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
  /** A network source reports a device before it delivers that device's first sample. */
  onSender?(source: Source, sensor: string, event: SenderEvent): void;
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
  /** For a source that serves the phone page: takes what its phones should show. */
  updatePhones?(update: PhoneUpdate): void;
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
