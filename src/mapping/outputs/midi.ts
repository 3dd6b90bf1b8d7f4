import type { Output, OutputStatus } from './output.ts';

export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
export const CONTROL_CHANGE = 0xb0;
const SUSTAIN = 64;
const ALL_NOTES_OFF = 123;

/** Where MIDI bytes go. */
export interface MidiPort {
  /** @param onConnect Called whenever the port is there anew, and knows nothing of what was sent before. */
  open(onConnect: () => void): Promise<void>;
  /** Returns whether the message went out. */
  send(status: number, data1: number, data2: number): boolean;
  status(): Omit<OutputStatus, 'sent'>;
  close(): void;
}

/** Channels count from 1 here, as users do. */
const keyOf = (channel: number, number: number): number => (channel - 1) * 128 + number;

/** Keeps track of what sounds on a port, so that every note that starts is ended. */
export class MidiOutput implements Output {
  /** For each channel and pitch, how many voices hold it. */
  private readonly holders = new Uint16Array(16 * 128);
  /** For each channel and controller, the value last sent, or -1. */
  private readonly controllers = new Int8Array(16 * 128).fill(-1);
  private readonly channelsUsed = new Set<number>();
  private sent = 0;

  constructor(private readonly port: MidiPort) {}

  open(): Promise<void> {
    return this.port.open(() => {
      // A synthesizer that was unplugged in the middle of a note never heard it end.
      this.silenceChannels();
      this.controllers.fill(-1);
    });
  }

  async close(): Promise<void> {
    this.port.close();
  }

  status(): OutputStatus {
    return { ...this.port.status(), sent: this.sent };
  }

  /** A pitch that already sounds is struck again, and then lasts until its last holder lets go. */
  noteOn(channel: number, note: number, velocity: number): void {
    if (this.holders[keyOf(channel, note)]++ > 0) this.send(NOTE_OFF, channel, note, 0);
    this.send(NOTE_ON, channel, note, velocity);
  }

  noteOff(channel: number, note: number): void {
    const key = keyOf(channel, note);
    if (this.holders[key] > 0 && --this.holders[key] === 0) this.send(NOTE_OFF, channel, note, 0);
  }

  /** Sent only if it has changed. */
  control(channel: number, controller: number, value: number): void {
    const key = keyOf(channel, controller);
    if (this.controllers[key] !== value && this.send(CONTROL_CHANGE, channel, controller, value))
      this.controllers[key] = value;
  }

  /** Lifts the sustain pedal wherever a mapping holds it down, which would keep released notes sounding. */
  liftPedals(): void {
    for (const channel of this.channelsUsed)
      if (this.controllers[keyOf(channel, SUSTAIN)] >= 64) this.control(channel, SUSTAIN, 0);
  }

  silenceChannels(): void {
    for (const channel of this.channelsUsed) this.send(CONTROL_CHANGE, channel, ALL_NOTES_OFF, 0);
  }

  private send(status: number, channel: number, data1: number, data2: number): boolean {
    const wasSent = this.port.send(status + channel - 1, data1, data2);
    if (wasSent) {
      this.sent++;
      this.channelsUsed.add(channel);
    }
    return wasSent;
  }
}
