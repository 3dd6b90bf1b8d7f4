import { clamp, type Frame, type Hertz, type Seconds } from '../../../base/units.ts';
import { framesPerPoint, type Point, pointRate } from '../signals/motion-signals.ts';

/** Beats are searched for over this long. Older points have less weight. */
const SEARCHED: Seconds = 16;
const MEMORY: Seconds = 4;
const PHASES = 40;
/** The penalty for a phase that is opposite to the current one, where the best fit scores 1. */
const CONTINUITY = 1;
/** An error of phase is corrected over this many beats, so that no beat is doubled or dropped. */
const CATCH_UP = 1.5;
const TURN = 2 * Math.PI;

/** Predicts the beat: it finds the phase of the dancers' past beats, and extrapolates it by the frame clock. */
export class BeatTracker {
  private readonly strengths: Float64Array;
  private newest: Point = -Infinity;
  /** How well beats fit the strengths, for each share of a period by which the last came before the newest point. */
  private readonly fits = new Float64Array(PHASES);
  /** The count of beats at a frame, and how much each further frame adds. NaN without a tempo. */
  private anchor: Frame = 0;
  private count = Number.NaN;
  private beatsPerFrame = 0;
  private tempo = Number.NaN;
  private lastBeat = Number.NaN;

  constructor(private readonly rate: Hertz) {
    this.strengths = new Float64Array(Math.ceil(SEARCHED * pointRate(rate)));
  }

  /** Takes how much like a beat the movement at a point is. */
  addStrength(point: Point, strength: number): void {
    if (point !== this.newest + 1) this.strengths.fill(0);
    this.strengths[point % this.strengths.length] = strength;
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

  /** @param now The frame clock's frame, which the points may be well behind. */
  setTempo(tempo: number, now: Frame): void {
    const current = this.countAt(now);
    this.anchor = now;
    this.count = Number.NaN;
    if (Number.isNaN(tempo)) return;
    const { fits } = this;
    const pointFrames = framesPerPoint(this.rate);
    const period = (60 * this.rate) / tempo;
    fits.fill(0);
    const size = this.addHarmonic(1, period / pointFrames) + this.addHarmonic(2, period / pointFrames);
    // From the middle of the newest point, and half a frame ahead, so that a beat falls in the frame nearest to it.
    const since = (now - pointFrames * (this.newest + 0.5) + 1) / period;
    // After a jump in tempo, such as to its half, the current beat may be the offbeat.
    const hasJumped = Math.abs(Math.log2(tempo / this.tempo)) > 0.5;
    const continuity = hasJumped ? 0 : CONTINUITY;
    this.tempo = tempo;
    let [wanted, most] = [0, -Infinity];
    for (let i = 0; i < PHASES; i++) {
      const phase = since + i / PHASES;
      const weight = fits[i] - 2 * continuity * size * (Math.abs(nearest(phase - current)) || 0);
      if (weight > most) [wanted, most] = [phase, weight];
    }
    this.count = Number.isNaN(current) ? wanted : hasJumped ? wanted + Math.floor(current - wanted) : current;
    this.beatsPerFrame = (1 + clamp(nearest(wanted - this.count) / CATCH_UP, -0.2, 0.2)) / period;
  }

  private countAt(frame: Frame): number {
    return this.count + (frame - this.anchor) * this.beatsPerFrame;
  }

  /** Adds the strengths' component at a multiple of the tempo to the fits, and returns its size. */
  private addHarmonic(multiple: number, period: number): number {
    const { strengths, fits, newest } = this;
    const fade = Math.exp(-1 / pointRate(this.rate) / MEMORY);
    const cosine = fade * Math.cos((TURN * multiple) / period);
    const sine = fade * Math.sin((TURN * multiple) / period);
    let real = 0;
    let imaginary = 0;
    for (let point = Math.max(0, newest - strengths.length + 1); point <= newest; point++) {
      const turned = real * cosine - imaginary * sine;
      imaginary = real * sine + imaginary * cosine;
      real = turned + strengths[point % strengths.length];
    }
    for (let i = 0; i < PHASES; i++) {
      const angle = (TURN * multiple * i) / PHASES;
      fits[i] += real * Math.cos(angle) + imaginary * Math.sin(angle);
    }
    return Math.hypot(real, imaginary);
  }
}

/** A difference of phase, wrapped into -0.5 to 0.5. */
const nearest = (turns: number): number => turns - Math.round(turns);
