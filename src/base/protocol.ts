// The shapes of the HTTP and WebSocket protocol. It imports nothing, so that a browser app can share it.

import type { StyleReport } from './protocol-styles.ts';

export const PROTOCOL_VERSION = 1;

export interface FeatureDescription {
  path: string;
  unit: string;
  range: readonly [number, number];
  kind: 'number' | 'event' | 'name';
  description: string;
}

export type FeatureValue = number | string | (number | string)[] | null;

export type ServerMessage =
  | { type: 'hello'; version: number; simulated: boolean; mayChange: boolean; features: FeatureDescription[] }
  | { type: 'features'; features: FeatureDescription[] }
  | { type: 'frame'; time: number; values: Record<string, FeatureValue> }
  | { type: 'event'; time: number; path: string; value: NonNullable<FeatureValue> }
  | { type: 'mappings'; scene: string | null; mappings: MappingReport[] }
  | { type: 'midi'; output: string; bytes: number[] }
  /** A pair's cross-covariance, a value for each `stepMs` of lag, with no lag in the middle. */
  | { type: 'curve'; time: number; pair: string; stepMs: number; lag: number | null; values: number[] }
  | { type: 'error'; message: string };

export interface InstanceReport {
  key: string;
  input: number | string | null;
  value: number | null;
  /** The input range, as configured or learnt. */
  range: [number, number];
  /** Whether its gate is open, and how often it has been triggered. */
  open: boolean;
  fired: number;
  /** The input of each of its conditions. */
  when?: (number | null)[];
}

export interface MappingReport {
  /** Its place in the config, such as `mappings/0` or `scenes/finale/2`. */
  id: string;
  name?: string;
  scene?: string;
  playing: boolean;
  mute: boolean;
  solo: boolean;
  freeze: boolean;
  /** Only the first 32 are listed. */
  instances: InstanceReport[];
}

export interface ConfigReport {
  file: string | null;
  /** The revisions of the text that is playing and of the file's last valid text. They differ while edits are unsaved. */
  revision: string;
  savedRevision: string;
  /** Why the file cannot be loaded, if it is broken or missing. */
  problem?: string;
}

export interface ConfigText extends ConfigReport {
  text: string;
}

export interface PlaybackReport {
  paused: boolean;
  /** In seconds. The duration is null until the recording has been read through. */
  position: number;
  duration: number | null;
  /** The start and end of the part that is looped. */
  span?: readonly [number, number];
}

export interface UnknownAddress {
  address: string;
  from: string;
  arguments: number;
  /** Its latest arguments. */
  values?: (number | string | null)[];
  count: number;
}

export interface PhoneLink {
  /** Tutti's own page, CoMote's set-up (to which `&id=` may be added), or a URL for Sensor Logger's push. */
  kind: 'page' | 'comote' | 'push';
  /** The network address of this computer that the URL uses. */
  address: string;
  url: string;
}

export interface SourceReport {
  name: string;
  type: string;
  simulated: boolean;
  state: 'waiting' | 'running' | 'ended' | 'failed';
  problem?: string;
  format?: string;
  /** Packets or lines that could not be used. */
  skipped: number;
  playback?: PlaybackReport;
  /** OSC addresses that were received and not understood. */
  unknown?: UnknownAddress[];
}

export interface SensorReport {
  id: string;
  /** The path of its features, such as `/sensor/7`. */
  path: string;
  source: string;
  simulated: boolean;
  dancer: string;
  /** The path of its dancer's features. */
  dancerPath: string;
  limb: string;
  online: boolean;
  /** Its recent rate, in samples a second. */
  rate: number | null;
  /** The share of its samples that were lost, from 0 to 1: over the last ten seconds if live, or over a whole take. */
  loss: number;
  /** Seconds since its last sample arrived. */
  age: number;
  samples: number;
  lost: number;
  duplicates: number;
  /** Where its timestamps come from. Lags are less accurate when only the time of arrival is known. */
  clock: 'device' | 'arrival';
  /** Whether its acceleration includes gravity. */
  gravity: boolean;
  /** Volts. */
  battery: number | null;
}

export interface OutputReport {
  name: string;
  type: string;
  state: 'waiting' | 'open';
  target: string;
  problem?: string;
  sent: number;
}

export interface RecordingReport {
  file: string;
  state: 'recording' | 'stopped' | 'failed';
  seconds: number;
  problem?: string;
}

export interface Status {
  /** Whether any source is the simulated ensemble. */
  simulated: boolean;
  /** Seconds since the first sample, at the latest frame. */
  time: number | null;
  sources: SourceReport[];
  sensors: SensorReport[];
  outputs: OutputReport[];
  config: ConfigReport;
  /** After a crash: what has been restored, in a sentence or two. */
  resumed?: string;
  /** Notices for the operator, in whole sentences, such as the file in which unsaved edits have been kept. */
  warnings?: string[];
  scene: string | null;
  scenes: string[];
  styles: StyleReport[];
  /** The mappings that are muted and those that are soloed, each by its name, or by its id if it has no name. */
  muted: string[];
  soloed: string[];
  /** Whether an uploaded recording plays in place of the sources. */
  dropped: boolean;
  /** The latest recording, if there has been one. */
  recording: RecordingReport | null;
  counters: Record<'frames' | 'samples' | 'skipped' | 'lost' | 'duplicates' | 'stalls' | 'clients', number>;
}
