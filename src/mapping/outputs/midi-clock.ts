import type { Seconds } from '../../base/units.ts';

export const PULSES_PER_BEAT = 24;
const [CLOCK, START, CONTINUE, STOP] = [0xf8, 0xfa, 0xfb, 0xfc];

/** The MIDI clock of one port. It outlasts the mapping that sends it, so that an edit or a scene need not rewind it. */
export class MidiClock {
  /** The latest tempo, in beats a minute. */
  tempo = Number.NaN;
  /** Whether it is running, and is to keep running without a tempo. */
  isContinuous = false;
  private isRunning = false;
  /** The pulses since Start. */
  private pulses = 0;

  constructor(private readonly send: (message: number[], delay?: Seconds) => void) {}

  /** Where the sequencer stands, in beats. */
  get position(): number {
    return this.pulses / PULSES_PER_BEAT;
  }

  /**
   * A port can carry only one clock, so this returns false if another mapping is sending it.
   * @param isContinuous Whether a sequencer that has played goes on from where it stopped.
   * @param isResumed Whether the sequencer may have played before a crash.
   */
  start(isContinuous: boolean, isResumed: boolean): boolean {
    if (this.isRunning) return false;
    this.isRunning = true;
    this.isContinuous = isContinuous;
    if (!isContinuous) this.pulses = 0;
    this.send([isContinuous && (this.pulses > 0 || isResumed) ? CONTINUE : START]);
    return true;
  }

  pulse(delay: Seconds): void {
    this.pulses++;
    this.send([CLOCK], delay);
  }

  stop(): void {
    if (this.isRunning) this.send([STOP]);
    this.isRunning = this.isContinuous = false;
  }

  /** Tells a receiver that has just been connected that the clock is running. */
  reconnect(): void {
    if (this.isRunning) this.send([CONTINUE]);
  }
}
