// The shapes of the HTTP and WebSocket protocol. It imports nothing, so that a browser app can share it.

export const PROTOCOL_VERSION = 1;

export interface FeatureDescription {
  path: string;
  unit: string;
  range: readonly [number, number];
  kind: 'number' | 'event' | 'name';
  description: string;
}

export type FeatureValue = number | string | null;

export type ServerMessage =
  | { type: 'hello'; version: number; simulated: boolean; features: FeatureDescription[] }
  | { type: 'features'; features: FeatureDescription[] }
  | { type: 'frame'; time: number; values: Record<string, FeatureValue> }
  | { type: 'event'; time: number; path: string; value: number | string }
  | { type: 'error'; message: string };

export interface SourceReport {
  name: string;
  type: string;
  simulated: boolean;
  state: 'waiting' | 'running' | 'ended' | 'failed';
  problem?: string;
  format?: string;
  /** Packets or lines that could not be used. */
  skipped: number;
}

export interface SensorReport {
  id: string;
  /** Where its features are, such as `/sensor/7`. */
  path: string;
  source: string;
  simulated: boolean;
  dancer: string;
  /** Where its dancer's features are. */
  dancerPath: string;
  limb: string;
  online: boolean;
  /** Samples a second, lately. */
  rate: number | null;
  /** The share of its samples that were lost, from 0 to 1. */
  loss: number;
  /** Seconds since its last sample arrived. */
  age: number;
  samples: number;
  lost: number;
  duplicates: number;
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
  /** The latest recording, if there has been one. */
  recording: RecordingReport | null;
  counters: Record<'frames' | 'samples' | 'skipped' | 'lost' | 'duplicates' | 'stalls' | 'clients', number>;
}
