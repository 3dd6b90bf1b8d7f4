import type { Seconds } from '../../base/units.ts';
import type { Feature, Layout } from '../../features/core/layout.ts';
import type { Sample } from '../../ingest/sample.ts';
import type { OscType } from '../scenes/schema.ts';
import type { OutputConfig } from './schema.ts';

export interface OutputStatus {
  state: 'waiting' | 'open';
  /** A description of where it sends. */
  target: string;
  /** The problem, and how to fix it. */
  problem?: string;
  sent: number;
}

/** A destination for messages. No method throws: problems are reported in the log and the status. */
export interface Output {
  /** Resolves after the first attempt to open. A failed attempt is repeated in the background. */
  open(): Promise<void>;
  bind?(layout: Layout): void;
  /** Sends what a frame has changed. The time is real time, also when a take is played faster. */
  flush?(time: Seconds, values: Float64Array): void;
  /** Publishes a feature's event, at once. */
  event?(feature: Feature, value: number): void;
  /** For an output that forwards the sensors' samples. */
  sample?: (sample: Sample) => void;
  /** Opens one address for a mapping. Every output but MIDI has this. */
  outlet?(address: string, kind: 'number' | 'name' | 'event', types?: OscType | OscType[]): Outlet;
  /** Applies a changed config without closing. Returns false if the output has to be replaced instead. */
  reconfigure?(config: OutputConfig): boolean;
  /** Starts a note, and returns the function that ends it. Channels count from 1. */
  startNote?(channel: number, note: number, velocity: number): () => void;
  /** Gives direct access to one MIDI controller, for a soundcheck. */
  controller?(channel: number, cc: number): MidiController;
  /** Sends one MIDI channel message at once, even if it repeats the last. It is not sent again when the port reopens. */
  sendOnce?(message: number[]): void;
  /** Whether it needs frames even while every sensor is silent. */
  readonly needsFrames?: boolean;
  /** Ends every note that Tutti started, and resets the controls that would affect later notes. */
  release?(): void;
  /** Forgets the controllers and programs of a show that has been closed, so that they are not sent again. */
  reset?(): void;
  /** Sends All Notes Off, for notes that a synthesizer holds for any other reason. */
  silenceChannels?(): void;
  /** Ends these notes (channel from 0, times 128, plus pitch) when the port opens. A crash may have left them on. */
  endOnOpening?(keys: readonly number[]): void;
  /** The MIDI messages that bring a new listener up to date: programs, controllers and held notes. */
  state?(): number[][];
  /** Sets the one listener for MIDI channel messages. It is called even while the port is missing. */
  watchMidi?(listener: (message: number[]) => void): void;
  /** Sets or removes the one listener for the messages that are sent to addresses. */
  watchMessages?(listener: ((path: string, value: Value) => void) | undefined): void;
  status(): OutputStatus;
  close(): Promise<void>;
}

export interface MidiController {
  /** The value last sent before this was opened, from 0 to 127, if there is one. */
  initialValue: number | undefined;
  /** Sends a value from 0 to 127 without waiting for a frame. The time is real time. */
  send(value: number, time: Seconds): void;
}

export type Value = number | string | (number | string)[];

/** One address on an output. */
export interface Outlet {
  /**
   * Sets a continuous value, of which only the newest is sent. Null means absent. An urgent change is sent at once,
   * whatever the rate limit.
   */
  set(value: Value | null, isUrgent?: boolean): void;
  /** Sends a last value at once. It is not repeated, because another mapping may take over the address. */
  finish(value: Value): void;
  /** Sends an event at once, whatever the rate limit. */
  emit(value: Value): void;
  close(): void;
}

export interface AddressedOutput extends Output {
  outlet(address: string, kind: 'number' | 'name' | 'event', types?: OscType | OscType[]): Outlet;
  /** Warns the operator of something about a mapping's messages. */
  warn?(message: string): void;
}
