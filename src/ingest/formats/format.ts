import type { Hertz, Seconds } from '../../base/units.ts';
import type { Reading } from '../sample.ts';
import type { DecodeOptions } from './options.ts';

/** The possible rates of a device whose packets do not state one. The actual rate is measured from their timing. */
export interface RateChoice {
  rates: readonly Hertz[];
  /** The factory setting, if it is known. */
  factoryRate?: Hertz;
}

/** Consecutive readings of one sensor, timed by the device's own counter or clock. */
export interface Packet {
  /** The device's own id, if the format carries one. */
  sensor?: string;
  readings: Reading[];
  /** The number of the first reading. It counts readings and wraps at `sequenceWrap`. */
  sequence: number;
  sequenceWrap: number;
  /** The device has no counter: `sequence` counts the readings that arrived, and a loss shows only in the timing. */
  uncounted?: boolean;
  /** The nominal rate of a device that has only its counter, or the device's own time of the first reading. */
  clock: { rate: Hertz } | { time: Seconds; wrap: Seconds } | RateChoice;
  /** Readings already taken but still on the device when it sent this packet. */
  pending: number;
  /** In a log: the time between its readings as logged, which gives a rough rate. */
  period?: Seconds;
  /** In a log: the wall-clock time at which the packet arrived. */
  logged?: Seconds;
}

/** How a decoder interpreted a file whose layout varies. */
export interface ReadSummary {
  maker?: string;
  /** Where the times come from. */
  time?: string;
  /** The columns and files that were not used. */
  leftOut?: string[];
  /** The data may have Core Motion's sign without saying so. */
  mayBeInverted?: boolean;
}

export interface DecoderSink {
  /** The arrival time of the bytes being decoded, if they are live. */
  readonly arrival: Seconds | undefined;
  /** Takes readings whose times must still be recovered from a counter. */
  packet(packet: Packet): void;
  /**
   * Takes a reading timed by a clock that all of the stream's sensors share.
   * @param time Undefined for a live reading that has only its arrival time.
   * @param logged In a log: the wall-clock time at which it arrived.
   */
  row(sensor: string | undefined, time: Seconds | undefined, reading: Reading, logged?: Seconds): void;
  summarize(summary: ReadSummary): void;
  /** Reports data that could not be used, with the reason. */
  skip(reason: string): void;
  /** Warns the user about how the data was read. Each message is shown once. */
  note(message: string): void;
  /** Reports that the data cannot be read without guessing. The message names the flag that resolves it. */
  refuse(message: string): void;
}

/** Decodes bytes that may be split anywhere. It does no I/O and never throws. */
export interface Decoder {
  write(chunk: Uint8Array): void;
  end(): void;
  /**
   * For a format that must be read completely to be sorted: called after `end` to emit the next part. Returns false
   * when none is left.
   */
  more?(): boolean;
}

/** A simulated sensor: its readings at any moment. */
export type Motion = (time: Seconds) => number[];

export interface Transmission {
  /** When the bytes reach the computer. */
  time: Seconds;
  bytes: Uint8Array;
}

/** Generates the bytes that devices with this motion would send, in order of arrival and without end. */
export type Simulate = (motions: Motion[], random: () => number) => Iterable<Transmission>;

export interface Format {
  description: string;
  /** Whether these first bytes of a file or stream are in this format. */
  detect(head: Uint8Array): boolean;
  decoder(sink: DecoderSink, options: DecodeOptions & { name: string }): Decoder;
  /** Sent to a serial port when it opens, to start the device's stream. */
  greeting?(options: DecodeOptions): string;
  /** The device never pauses by itself, so after a silence the greeting must be sent again. */
  streamsSteadily?: boolean;
  /** The most sensors that one stream carries. */
  maxSensors?: number;
  /** Simulated devices are numbered from this, or from 1. */
  firstId?: number;
  /** One simulator for each of the device's modes. The first is the default. */
  simulators?: Record<string, Simulate>;
}
