import type { Hertz, Seconds } from '../../units.ts';
import type { Reading } from '../sample.ts';

/** Consecutive readings of one sensor, timed only by the device's own counter or clock. */
export interface Packet {
  /** The device's own id, if the format carries one. */
  sensor?: string;
  readings: Reading[];
  /** The number of the first reading. It counts readings and wraps at `sequenceWrap`. */
  sequence: number;
  sequenceWrap: number;
  /** The nominal rate of a device that has only its counter, or the device's own time of the first reading. */
  clock: { rate: Hertz } | { time: Seconds; wrap: Seconds };
  /** Readings already taken but still on the device when it sent this packet. */
  pending: number;
}

export interface DecoderSink {
  /** Readings that still need their time recovered. */
  packet(packet: Packet): void;
  /** A reading whose time is already on the common clock. */
  row(sensor: string | undefined, time: Seconds, reading: Reading): void;
  /** Input that could not be used, with the reason. */
  skip(reason: string): void;
  /** Something that the user should know about how the input was read. */
  note(message: string): void;
}

/** Takes bytes split anywhere. It does no I/O, and no input makes it throw. */
export interface Decoder {
  write(chunk: Uint8Array): void;
  end(): void;
}

export interface DecodeOptions {
  /** The sample rate, for input that does not tell the time. */
  rate?: Hertz;
}

/** A simulated sensor: its readings at any moment. */
export type Motion = (time: Seconds) => number[];

export interface Transmission {
  /** When the bytes reach the computer. */
  time: Seconds;
  bytes: Uint8Array;
}

export interface Format {
  description: string;
  /** Whether these first bytes of a file or stream are in this format. */
  detect(head: Uint8Array): boolean;
  decoder(sink: DecoderSink, options: DecodeOptions): Decoder;
  /** Sent once to a serial port when it opens, to start the device's stream. */
  greeting?: string;
  /** A stream of this format carries one sensor only. */
  singleSensor?: boolean;
  /** The bytes that devices would send if they moved like this, in order of arrival and without end. */
  simulate?(motions: Motion[], random: () => number): Iterable<Transmission>;
}
