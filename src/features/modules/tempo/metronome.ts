import { clamp, type Frame, type Hertz, type Seconds } from '../../../base/units.ts';
import { framesPerPoint, type Point, pointRate } from '../../core/outlines.ts';

/** The accents of this long are searched for where the beats fell, the older ones fading. */
const SEARCHED: Seconds = 16;
const MEMORY: Seconds = 4;
const PHASES = 40;
/** How much less a beat counts that lies opposite to the one being kept, where the best counts 1. */
const LOYALTY = 1;
/** An error of phase is made up over this many beats, so that no beat is doubled or dropped. */
const CATCH_UP = 1.5;
const TURN = 2 * Math.PI;

/** Keeps the beat ahead of the dancers: it finds where their beats have been, and runs on from there by the clock. */
export class Metronome {
  private readonly accents: Float64Array;
  private newest: Point = -Infinity;
  /** How well beats fit the accents, for each share of a period by which the last came before the newest point. */
  private readonly fits = new Float64Array(PHASES);
  /** The count of beats at a frame, and how much each further frame adds. NaN without a tempo. */
  private anchor: Frame = 0;
  private count = Number.NaN;
  private pace = 0;
  private tempo = Number.NaN;
  private lastBeat = Number.NaN;

  constructor(private readonly rate: Hertz) {
    this.accents = new Float64Array(Math.ceil(SEARCHED * pointRate(rate)));
  }

  /** Takes how much like a beat the movement at a point is. */
  hear(point: Point, accent: number): void {
    if (point !== this.newest + 1) this.accents.fill(0);
    this.accents[point % this.accents.length] = accent;
    this.newest = point;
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
    const { fits } = this;
    const per = framesPerPoint(this.rate);
    const period = (60 * this.rate) / tempo;
    fits.fill(0);
    const size = this.addHarmonic(1, period / per) + this.addHarmonic(2, period / per);
    // From the middle of the newest point, and half a frame ahead, so that a beat falls in the frame nearest to it.
    const since = (now - per * (this.newest + 0.5) + 1) / period;
    // After a leap of tempo, to its half say, the beat that was kept may be the offbeat.
    const hasLeapt = Math.abs(Math.log2(tempo / this.tempo)) > 0.5;
    const loyalty = hasLeapt ? 0 : LOYALTY;
    this.tempo = tempo;
    let [wanted, most] = [0, -Infinity];
    for (let i = 0; i < PHASES; i++) {
      const phase = since + i / PHASES;
      const weight = fits[i] - 2 * loyalty * size * (Math.abs(nearest(phase - kept)) || 0);
      if (weight > most) [wanted, most] = [phase, weight];
    }
    this.count = Number.isNaN(kept) ? wanted : hasLeapt ? wanted + Math.floor(kept - wanted) : kept;
    this.pace = (1 + clamp(nearest(wanted - this.count) / CATCH_UP, -0.2, 0.2)) / period;
  }

  private countAt(frame: Frame): number {
    return this.count + (frame - this.anchor) * this.pace;
  }

  /** Adds the accents' component at a multiple of the tempo to the fits, and returns its size. */
  private addHarmonic(multiple: number, period: number): number {
    const { accents, fits, newest } = this;
    const fade = Math.exp(-1 / pointRate(this.rate) / MEMORY);
    const cosine = fade * Math.cos((TURN * multiple) / period);
    const sine = fade * Math.sin((TURN * multiple) / period);
    let real = 0;
    let imaginary = 0;
    for (let point = Math.max(0, newest - accents.length + 1); point <= newest; point++) {
      const turned = real * cosine - imaginary * sine;
      imaginary = real * sine + imaginary * cosine;
      real = turned + accents[point % accents.length];
    }
    for (let i = 0; i < PHASES; i++) {
      const angle = (TURN * multiple * i) / PHASES;
      fits[i] += real * Math.cos(angle) + imaginary * Math.sin(angle);
    }
    return Math.hypot(real, imaginary);
  }
}

/** The shortest way round to a phase. */
const nearest = (turns: number): number => turns - Math.round(turns);
