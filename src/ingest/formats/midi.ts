const [NOTE_OFF, NOTE_ON, CONTROL_CHANGE, PROGRAM_CHANGE] = [0x80, 0x90, 0xb0, 0xc0];
const [SONG_POSITION, CLOCK, START, CONTINUE, STOP] = [0xf2, 0xf8, 0xfa, 0xfb, 0xfc];
const [ALL_SOUND_OFF, ALL_NOTES_OFF] = [120, 123];
const PULSES_PER_BEAT = 24;
/** A song position counts sixteenths. */
const PULSES_PER_SIXTEENTH = 6;
/** Sustain, sostenuto, soft and the other foot switches. */
const isPedal = (controller: number): boolean => controller >= 64 && controller <= 69;

export interface MidiSink {
  /** @param leaf Such as `cc/7`. For `clock`, the value is the position in beats, or NaN at a stop. */
  input(leaf: string, value: number): void;
  skip(reason: string): void;
}

/** Turns a port's MIDI messages into inputs. */
export class MidiReader {
  /** The keys and pedals that are down. */
  private readonly held = new Set<string>();
  /** The number of the next clock pulse. A clock that was already running is counted from the first pulse received. */
  private pulse = 0;
  /** Many sequencers keep sending clock pulses while they are stopped. */
  private isStopped = false;

  constructor(
    private readonly sink: MidiSink,
    private readonly config: { channel?: number; clock: boolean },
  ) {}

  read([status, ...data]: number[]): void {
    const kind = status >= 0xf0 ? status : status & 0xf0;
    const needed =
      kind === PROGRAM_CHANGE ? 1 : [NOTE_OFF, NOTE_ON, CONTROL_CHANGE, SONG_POSITION].includes(kind) ? 2 : 0;
    const { channel = (status & 15) + 1, clock } = this.config;
    if (!(status >= 0x80) || data.length < needed || data.slice(0, needed).some((byte) => byte > 127))
      this.sink.skip('bytes that are not a MIDI message');
    else if (status >= 0xf0) {
      if (clock) this.readClock(status, data);
    } else if (channel === (status & 15) + 1) this.readVoice(kind, data);
  }

  /** Releases held keys and pedals, so that no note is stuck when the port disappears. */
  releaseHeld(prefix = ''): void {
    for (const leaf of this.held) if (leaf.startsWith(prefix)) this.setHeld(leaf, 0);
  }

  private readVoice(kind: number, [number, value]: number[]): void {
    if (kind === NOTE_ON || kind === NOTE_OFF) this.setHeld(`note/${number}`, kind === NOTE_ON ? value : 0);
    else if (kind === PROGRAM_CHANGE) this.sink.input('program', number + 1);
    if (kind !== CONTROL_CHANGE) return;
    if (number === ALL_SOUND_OFF || number === ALL_NOTES_OFF) this.releaseHeld('note/');
    else if (isPedal(number)) this.setHeld(`cc/${number}`, value);
    else this.sink.input(`cc/${number}`, value / 127);
  }

  private setHeld(leaf: string, value: number): void {
    if (value > 0) this.held.add(leaf);
    else this.held.delete(leaf);
    this.sink.input(leaf, value / 127);
  }

  private readClock(status: number, [low, high]: number[]): void {
    if (status === CLOCK && !this.isStopped) this.sink.input('clock', this.pulse++ / PULSES_PER_BEAT);
    else if (status === SONG_POSITION) this.pulse = PULSES_PER_SIXTEENTH * (low + 128 * high);
    else if (status === START) this.pulse = 0;
    if (status === START || status === STOP) this.sink.input('clock', Number.NaN);
    if (status === START || status === CONTINUE || status === STOP) this.isStopped = status === STOP;
  }
}
