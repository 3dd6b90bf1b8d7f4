import type { Seconds } from '../../base/units.ts';
import type { Feature, Layout } from '../../features/core/layout.ts';
import type { Sample } from '../../ingest/sample.ts';
import type { OscType } from '../schema.ts';

export interface OutputStatus {
  state: 'waiting' | 'open';
  /** Where it sends, in words. */
  target: string;
  /** What is wrong, and the mend. */
  problem?: string;
  sent: number;
}

/** No method throws: a fault shows in the log and the status. */
export interface Output {
  /** Settles after the first attempt. One that failed is repeated in the background. */
  open(): Promise<void>;
  bind?(layout: Layout): void;
  /** Sends what a frame has changed. The time is real time, also when a take is played faster. */
  flush?(time: Seconds, values: Float64Array): void;
  /** Publishes a feature's event, at once. */
  event?(feature: Feature, value: number): void;
  /** For an output that forwards the sensors' samples. */
  sample?: (sample: Sample) => void;
  status(): OutputStatus;
  close(): Promise<void>;
}

export type Value = number | string | (number | string)[];

/** One address on an output. */
export interface Outlet {
  /** A value that lasts: only the newest matters. Null is absent. An urgent change does not wait for the rate. */
  set(value: Value | null, isUrgent?: boolean): void;
  /** An event, which is sent at once and never dropped. */
  emit(value: Value): void;
  close(): void;
}

export interface AddressedOutput extends Output {
  outlet(address: string, kind: 'number' | 'name' | 'event', types?: OscType | OscType[]): Outlet;
  /** Warns the operator of something about a mapping's messages. */
  advise?(message: string): void;
}
