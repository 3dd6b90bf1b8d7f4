import type { Hertz, Range, Seconds } from '../../units.ts';
import { type Periodicity, REACH } from './periodicity.ts';

/** Neighbouring candidates differ by this ratio. */
const FINENESS = 1.005;
/** Scores are in units of chance. The best of all candidates reaches about 3 by luck, so a pulse is certain from here. */
const CERTAIN = 5.5;
/**
 * The pulse of real choreography is often fainter than luck, and yet it is the likeliest tempo. So much less is asked
 * of movement in which the limbs act together, as a dancer's do and noise does not.
 */
const LIKELY = 0.8;
const COHERENT = 0.25;
/** A tempo stays at this share of what it needed to appear. */
const STAY = 0.6;
/** Dancers mostly hear the same music, so the ensemble's tempo has this much added to its score. */
const SHARED = 1.5;
/** Another tempo takes over when it scores this much more. */
const TAKEOVER = 1.15;
/** Of a tempo and its double, the one nearer to this is favoured a little. */
const COMFORTABLE = 110;
/** The tempos at which people step. */
const STEPS: Range = [60, 180];
const BETWEEN = 0.6;
const SMOOTHNESS: Seconds = 0.2;
const LEAST_HEARD: Seconds = 2.5;

export type Evidence = Pick<Periodicity, 'sums' | 'heard' | 'coherence'>;

const isNear = (tempo: number, other: number): boolean => Math.abs(tempo / other - 1) < 0.03;

/** Steps mostly repeat after 2, 4 or 8 beats. One beat is so short that mere smoothness shows there. */
const weightOf = (beats: number): number => (beats === 1 ? 0.3 : beats % 2 === 1 ? 0.5 : beats & (beats - 1) ? 0.7 : 1);

function at(curve: Float64Array, position: number): number {
  const i = Math.floor(position);
  return curve[i] + (position - i) * (curve[i + 1] - curve[i]);
}

/** Picks the tempo at all of whose multiples a movement repeats. Choreography seldom repeats at the beat itself. */
export class TempoFinder {
  /** Beats a minute, or NaN. */
  tempo = Number.NaN;
  /** From 0 to 1. Above a half, luck is no explanation. */
  clarity = 0;

  constructor(
    private readonly rate: Hertz,
    private readonly range: Range,
  ) {}

  /** @param expected The ensemble's tempo, for a dancer. */
  update({ sums, heard, coherence }: Evidence, expected = Number.NaN): void {
    const [slowest, fastest] = this.range;
    const chance = this.chance(sums, heard);
    let [best, bestScore, bestMerit] = [Number.NaN, 0, 0];
    for (let tempo = slowest; tempo <= fastest && heard >= LEAST_HEARD; tempo *= FINENESS) {
      const score = this.scoreWithOctaves(sums, tempo) / chance;
      const favour = (isNear(tempo, this.tempo) ? TAKEOVER : 1) * (1 - 0.15 * Math.log2(tempo / COMFORTABLE) ** 2);
      const shared = isNear(tempo, expected) ? SHARED : 0;
      if ((score + shared) * favour > bestMerit)
        [best, bestScore, bestMerit] = [tempo, score + shared, (score + shared) * favour];
    }
    const ease = isNear(best, this.tempo) ? STAY : 1;
    const needed = ease * (coherence > COHERENT * ease ** 2 ? LIKELY : CERTAIN);
    this.tempo = bestScore > needed ? best : Number.NaN;
    this.clarity = Number.isNaN(this.tempo) ? 0 : Math.min(1, bestScore / (2 * CERTAIN));
  }

  rest(): void {
    this.tempo = Number.NaN;
    this.clarity = 0;
  }

  /** The spread of a score in movement with no pulse: the smoother the movement, the fewer independent moments it has (Bartlett). */
  private chance(sums: Float64Array, heard: Seconds): number {
    let spread = 1;
    for (let delay = 1; delay <= SMOOTHNESS * this.rate; delay++) spread += 2 * (sums[delay] / sums[0]) ** 2;
    return Math.sqrt(spread / (heard * this.rate));
  }

  /** A step whose tempo is out of range counts for its half or its double. */
  private scoreWithOctaves(sums: Float64Array, tempo: number): number {
    const [double, half] = [2 * tempo, tempo / 2];
    return Math.max(
      this.score(sums, tempo),
      double > this.range[1] && double <= STEPS[1] ? this.score(sums, double) : 0,
      half < this.range[0] && half >= STEPS[0] ? this.score(sums, half) : 0,
    );
  }

  /** The likeness on the beats, less some of that between them, summed as independent witnesses. */
  private score(sums: Float64Array, tempo: number): number {
    const period = (60 * this.rate) / tempo;
    const multiples = (REACH * this.rate) / period;
    let [sum, weight] = [0, 0];
    for (let k = 1; k <= multiples; k++) {
      // Tapered, so that the score does not jump where one more multiple fits.
      const taper = Math.min(1, multiples - k) * weightOf(k);
      sum += taper * (at(sums, k * period) - BETWEEN * at(sums, (k - 0.5) * period));
      weight += taper * taper;
    }
    return sum / sums[0] / Math.sqrt(weight);
  }
}
