import { clamp, type Frame, type Hertz, type Seconds } from '../../units.ts';

/** The accents of this long are searched for where the beats fell. */
const SEARCHED: Seconds = 5;
const MEMORY: Seconds = 3;
/** The tempo of a long memory lags behind the dancers', so periods this much shorter and longer are tried too. */
const STRETCHES = [1, 0.99, 1.01, 0.98, 1.02];
const PHASES = 40;
/** How much less a beat counts that lies opposite to the one being kept. */
const LOYALTY = 0.3;
/** An error of phase is made up over this many beats, so that no beat is doubled or dropped. */
const CATCH_UP = 1.5;

/** Keeps the beat ahead of the dancers: it finds where their beats have been, and runs on from there by the clock. */
export class Metronome {
  private readonly accents: Float64Array;
  private newest: Frame = -Infinity;
  /** The count of beats at a frame, and how much each further frame adds. NaN without a tempo. */
  private anchor: Frame = 0;
  private count = Number.NaN;
  private pace = 0;
  private lastBeat = Number.NaN;

  constructor(private readonly rate: Hertz) {
    this.accents = new Float64Array(Math.ceil(SEARCHED * rate) + 2);
  }

  /** Takes how much like a beat the movement at a frame is. */
  hear(frame: Frame, accent: number): void {
    if (frame !== this.newest + 1) this.accents.fill(0);
    this.accents[frame % this.accents.length] = accent;
    this.newest = frame;
  }

  phaseAt(frame: Frame): number {
    const count = this.countAt(frame);
    return count - Math.floor(count);
  }

  /** Whether a beat falls in this frame. It must be asked once for each, in order. */
  beatsAt(now: Frame): boolean {
    const beat = Math.floor(this.countAt(now));
    const isNew = beat > this.lastBeat;
    if (!(beat <= this.lastBeat)) this.lastBeat = beat;
    return isNew;
  }

  /** @param now The clock's frame, which the accents may be well behind. */
  steer(tempo: number, now: Frame): void {
    const kept = this.countAt(now);
    this.anchor = now;
    this.count = Number.NaN;
    if (Number.isNaN(tempo)) return;
    let [wanted, period, most] = [0, (60 * this.rate) / tempo, -Infinity];
    for (const stretch of STRETCHES) {
      const tried = (stretch * 60 * this.rate) / tempo;
      for (let i = 0; i < PHASES; i++) {
        const ago = (tried * i) / PHASES;
        // Half a frame ahead, so that a beat falls in the frame nearest to it.
        const phase = (now - this.newest + ago + 0.5) / tried;
        const weight =
          this.weigh(ago, tried) *
          (1 - 2 * LOYALTY * (Math.abs(nearest(phase - kept)) || 0)) *
          (1 - Math.abs(stretch - 1));
        if (weight > most) [wanted, period, most] = [phase, tried, weight];
      }
    }
    this.count = Number.isNaN(kept) ? wanted : kept;
    this.pace = (1 + clamp(nearest(wanted - this.count) / CATCH_UP, -0.2, 0.2)) / period;
  }

  private countAt(frame: Frame): number {
    return this.count + (frame - this.anchor) * this.pace;
  }

  /** The mean accent on beats a period apart, the last so many frames ago. */
  private weigh(ago: number, period: number): number {
    const { accents, newest } = this;
    const fade = Math.exp(-period / this.rate / MEMORY);
    let [sum, total, weight] = [0, 0, 1];
    for (let back = ago; back < Math.min(accents.length - 1, newest); back += period, weight *= fade) {
      sum += weight * accents[(newest - Math.round(back)) % accents.length];
      total += weight;
    }
    return sum / total;
  }
}

/** The shortest way round to a phase. */
const nearest = (turns: number): number => turns - Math.round(turns);
