import { clamp, type Seconds } from '../../base/units.ts';

// A control is a controller's number, or one of these.
/** This plus a controller's number, from 0 to 31, is that controller with 14 bits. */
export const FIRST_14_BIT = 128;
export const BEND = 160;
export const PRESSURE = 161;
const CONTROLS = 162;

export const CONTROL_CHANGE = 0xb0;

/** Sustain, sostenuto and hold keep notes sounding after their end. */
export const isPedal = (control: number): boolean => control === 64 || control === 66 || control === 69;

/** Unused bandwidth accumulates for up to MAX_CREDIT. A burst of notes delays controllers by at most MAX_DEBT. */
const MAX_CREDIT: Seconds = 0.02;
const MAX_DEBT: Seconds = 0.25;

function messagesFor(key: number, value: number): number[][] {
  const [channel, control] = [Math.floor(key / CONTROLS), key % CONTROLS];
  if (control === BEND) return [[0xe0 + channel, value & 127, value >> 7]];
  if (control === PRESSURE) return [[0xd0 + channel, value]];
  if (control < FIRST_14_BIT) return [[CONTROL_CHANGE + channel, control, value]];
  return [
    [CONTROL_CHANGE + channel, control - FIRST_14_BIT, value >> 7],
    [CONTROL_CHANGE + channel, control - FIRST_14_BIT + 32, value & 127],
  ];
}

/** A port's controllers, pitch bend and pressure. Changed values are queued, and use the bandwidth that notes leave. */
export class MidiControls {
  private readonly wanted = new Int16Array(16 * CONTROLS).fill(-1);
  private readonly sent = new Int16Array(16 * CONTROLS).fill(-1);
  private readonly queue = new Set<number>();
  /** The bytes that may be sent now. It is negative after a burst of notes. */
  private byteBudget = 0;
  private flushedAt: Seconds = -Infinity;

  constructor(
    public bytesPerSecond: number,
    private readonly send: (message: number[]) => void,
  ) {}

  /** Pedals skip the queue, because their order relative to notes matters. */
  set(channel: number, control: number, value: number, isUrgent = false): void {
    const key = (channel - 1) * CONTROLS + control;
    this.wanted[key] = value;
    if (value === this.sent[key]) return;
    if (isUrgent || isPedal(control)) this.transmit(key);
    else this.queue.add(key);
  }

  /** Notes that a controller was set by a message that did not come through here, so that its next value is sent. */
  forget(channel: number, control: number): void {
    const key = (channel - 1) * CONTROLS + control;
    this.wanted[key] = this.sent[key] = -1;
  }

  /** Subtracts any message that was sent on the port from the budget. */
  spend(bytes: number): void {
    this.byteBudget -= bytes;
  }

  flush(time: Seconds): void {
    const { bytesPerSecond: rate } = this;
    const interval = Math.max(0, time - this.flushedAt);
    this.byteBudget = clamp(
      this.byteBudget + interval * rate,
      -MAX_DEBT * rate,
      clamp(interval, MAX_CREDIT, 5 * MAX_CREDIT) * rate,
    );
    this.flushedAt = time;
    for (const key of this.queue) {
      if (this.byteBudget <= 0) return;
      this.queue.delete(key);
      if (this.wanted[key] !== this.sent[key]) this.transmit(key);
    }
  }

  /** Lifts pedals and sends any queued reset of pitch bend or pressure at once, because there may be no further frame. */
  sendResets(): void {
    this.sent.forEach((value, key) => {
      if (value > 0 && isPedal(key % CONTROLS)) this.wanted[key] = 0;
      else if (key % CONTROLS !== BEND && key % CONTROLS !== PRESSURE) return;
      if (this.wanted[key] !== value) this.transmit(key);
    });
  }

  clear(): void {
    this.wanted.fill(-1);
    this.sent.fill(-1);
    this.queue.clear();
  }

  /** Queues every value again, for a port that has just connected. */
  repeatAll(): void {
    this.sent.fill(-1);
    this.wanted.forEach((value, key) => void (value >= 0 && this.queue.add(key)));
  }

  /** The messages that would bring a new listener up to date. */
  state(): number[][] {
    return [...this.sent].flatMap((value, key) => (value < 0 ? [] : messagesFor(key, value)));
  }

  private transmit(key: number): void {
    this.sent[key] = this.wanted[key];
    for (const message of messagesFor(key, this.wanted[key])) this.send(message);
  }
}
