import type { Seconds } from '../../base/units.ts';

const [NOTE_OFF, NOTE_ON, AFTERTOUCH, CONTROL_CHANGE] = [0x80, 0x90, 0xa0, 0xb0];
const [PROGRAM_CHANGE, PRESSURE, BEND] = [0xc0, 0xd0, 0xe0];
const [SONG_POSITION, CLOCK, START, CONTINUE, STOP] = [0xf2, 0xf8, 0xfa, 0xfb, 0xfc];
const [ALL_SOUND_OFF, ALL_NOTES_OFF] = [120, 123];
const PULSES_PER_BEAT = 24;
/** A song position counts sixteenths. */
const PULSES_PER_SIXTEENTH = 6;
/** Controllers 32 to 63 can carry the low seven bits of controllers 0 to 31. */
const FINE_OFFSET = 32;
/** The two halves of a 14-bit value are sent together. Many control surfaces use 32 to 63 as controllers of their own. */
const PAIR_WITHIN: Seconds = 0.01;
const BEND_CENTRE = 8192;
/** Sustain, sostenuto, soft and the other foot switches. */
const isPedal = (controller: number): boolean => controller >= 64 && controller <= 69;

function dataBytesOf(kind: number): number {
  if (kind === PROGRAM_CHANGE || kind === PRESSURE) return 1;
  return kind < 0xf0 || kind === SONG_POSITION ? 2 : 0;
}

export interface MidiSink {
  /** @param leaf Such as `cc/7`. For `clock`, the value is the position in beats, or NaN at a stop. */
  input(leaf: string, value: number): void;
  skip(reason: string): void;
}

/** Turns a port's MIDI messages into inputs. */
export class MidiReader {
  /** The keys, pedals and wheels that are not at rest. */
  private readonly held = new Set<string>();
  /** The number of the next clock pulse. A clock that was already running is counted from the first pulse received. */
  private pulse = 0;
  /** Many sequencers keep sending clock pulses while they are stopped. */
  private isStopped = false;
  /** The latest value of each controller below 32, keyed by status and number, and whether a fine value followed it. */
  private readonly coarse = new Map<number, { value: number; at: Seconds; hasFine: boolean }>();
  private time: Seconds = 0;

  constructor(
    private readonly sink: MidiSink,
    private readonly config: { channel?: number; clock: boolean; bits?: 7 | 14 },
  ) {}

  /** @param interval The time since the port's previous message. */
  read([status, ...data]: number[], interval: Seconds = 0): void {
    this.time += interval;
    const kind = status >= 0xf0 ? status : status & 0xf0;
    const needed = dataBytesOf(kind);
    const { channel = (status & 15) + 1, clock } = this.config;
    if (!(status >= 0x80) || data.length < needed || data.slice(0, needed).some((byte) => byte > 127))
      this.sink.skip('bytes that are not a MIDI message');
    else if (status >= 0xf0) {
      if (clock) this.readClock(status, data);
    } else if (channel === (status & 15) + 1) this.readVoice(status, data);
  }

  /** Releases held keys, pedals and wheels, so that no note is stuck when the port disappears. */
  releaseHeld(prefix = ''): void {
    for (const leaf of this.held) if (leaf.startsWith(prefix)) this.setHeld(leaf, 0);
  }

  private readVoice(status: number, [first, second]: number[]): void {
    const kind = status & 0xf0;
    if (kind === NOTE_ON && second > 0) this.setHeld(`note/${first}`, second / 127);
    else if (kind === NOTE_ON || kind === NOTE_OFF) {
      this.setHeld(`note/${first}`, 0);
      if (this.held.has(`aftertouch/${first}`)) this.setHeld(`aftertouch/${first}`, 0);
    } else if (kind === AFTERTOUCH) this.setHeld(`aftertouch/${first}`, second / 127);
    else if (kind === PRESSURE) this.setHeld('pressure', first / 127);
    else if (kind === PROGRAM_CHANGE) this.sink.input('program', first + 1);
    else if (kind === CONTROL_CHANGE) this.readController(status, first, second);
    else if (kind === BEND) {
      const bend = first + 128 * second - BEND_CENTRE;
      this.setHeld('bend', bend / (bend > 0 ? BEND_CENTRE - 1 : BEND_CENTRE));
    }
  }

  private readController(status: number, number: number, value: number): void {
    if (number === ALL_SOUND_OFF || number === ALL_NOTES_OFF) {
      this.releaseHeld('note/');
      this.releaseHeld('aftertouch/');
    } else if (isPedal(number)) this.setHeld(`cc/${number}`, value / 127);
    else if (!this.readFine(status, number, value)) this.sink.input(`cc/${number}`, value / 127);
    if (number < FINE_OFFSET && this.config.bits !== 7)
      this.coarse.set(128 * status + number, { value, at: this.time, hasFine: false });
  }

  /** Returns whether the message was the fine half of a 14-bit controller. Small moves then send that half alone. */
  private readFine(status: number, number: number, value: number): boolean {
    const coarse = number >= FINE_OFFSET ? this.coarse.get(128 * status + number - FINE_OFFSET) : undefined;
    if (!coarse || !(coarse.hasFine || this.time - coarse.at <= PAIR_WITHIN)) return false;
    coarse.hasFine = true;
    this.sink.input(`cc/${number - FINE_OFFSET}`, (128 * coarse.value + value) / 16_383);
    return true;
  }

  private setHeld(leaf: string, value: number): void {
    if (value === 0) this.held.delete(leaf);
    else this.held.add(leaf);
    this.sink.input(leaf, value);
  }

  private readClock(status: number, [low, high]: number[]): void {
    if (status === CLOCK && !this.isStopped) this.sink.input('clock', this.pulse++ / PULSES_PER_BEAT);
    else if (status === SONG_POSITION) this.pulse = PULSES_PER_SIXTEENTH * (low + 128 * high);
    else if (status === START) this.pulse = 0;
    if (status === START || status === STOP) this.sink.input('clock', Number.NaN);
    if (status === START || status === CONTINUE || status === STOP) this.isStopped = status === STOP;
  }
}
