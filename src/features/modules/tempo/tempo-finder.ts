import { clamp, type Range, type Seconds, smoothing } from '../../../base/units.ts';
import { FITTED } from '../../fitted.ts';
import { HmmFilter, logistic, normalised } from '../../math/hmm-filter.ts';
import type { TempoGrid } from './periodicity.ts';

/** The candidates are the tempos at which people step. A range beyond them gets their halves and doubles. */
const OCTAVE = 48;
export const TEMPOS = Float64Array.from({ length: 77 }, (_, i) => 60 * 2 ** (i / OCTAVE));
/** Candidates this near each other, about 3%, are one answer. */
const SAME = 2;
/** The square of each candidate's distance, in octaves, from the tempo that people find most comfortable. */
const DISTANCE_FROM_PREFERRED = TEMPOS.map((tempo) => Math.log2(tempo / 108) ** 2);
/** How much nearer to that tempo the candidate's half or double is. */
const OCTAVE_PENALTY = DISTANCE_FROM_PREFERRED.map(
  (distance, i) =>
    distance - Math.min(distance, DISTANCE_FROM_PREFERRED[i - OCTAVE] ?? 9, DISTANCE_FROM_PREFERRED[i + OCTAVE] ?? 9),
);
/** It decides between a tempo and its half or double where a movement fits both equally. */
const OCTAVE_PENALTY_WEIGHT = 0.2;
const PRIOR = normalised(DISTANCE_FROM_PREFERRED.map((distance) => Math.exp(-6 * distance)));
/** Another tempo takes over when it is this many times as probable. */
const HYSTERESIS = 1.2;
const SCORE_MEMORY: Seconds = 8;
const SHARE_MEMORY: Seconds = 6;
/**
 * Chance repetitions pass, so the pulse is higher for a tempo that has lasted. Its log odds change by this weight times the
 * difference between its recent share of the probability and the neutral one.
 */
const STEADINESS_WEIGHT = 2.5;
const NEUTRAL_SHARE = 0.62;
const TEMPO_SMOOTHING: Seconds = 3;
/** Before this much movement, nothing can have repeated. */
const MIN_MOVEMENT: Seconds = 1.5;
/**
 * The pulse of real choreography is often faint, so a body always has its likeliest tempo. Movement that may be noise
 * has one only if the pulse is clear. Each pair is the value that it takes to appear, and to stay.
 */
const COHERENT = [0.2, 0.1];
const CLEAR_PULSE = [0.8, 0.5];

/** Between the values of a curve, by a cubic through the four nearest. */
function at(curve: Float64Array, position: number): number {
  const i = Math.floor(position);
  const x = position - i;
  const before = curve[i - 1];
  const from = curve[i];
  const to = curve[i + 1];
  const after = curve[i + 2];
  const bend = 2 * before - 5 * from + 4 * to - after + x * (3 * (from - to) + after - before);
  return from + (x / 2) * (to - before + x * bend);
}

/**
 * Limbs repeat after 1, 2, 4 or 8 beats, and the whole body's acceleration on every beat. Limbs that repeat after 3 or 6
 * count against a tempo, as it is then probably one and a half times the true one, or three quarters of it.
 */
function scoreOf(autocorrelation: Float64Array, beat: number): number {
  const { one, two, four, eight, triple, even, odd } = FITTED.tempo;
  const body = autocorrelation.length >> 1;
  let score =
    one * at(autocorrelation, beat) +
    two * at(autocorrelation, 2 * beat) +
    four * at(autocorrelation, 4 * beat) +
    eight * at(autocorrelation, 8 * beat) -
    triple * (at(autocorrelation, 3 * beat) + at(autocorrelation, 6 * beat));
  for (let beats = 1; beats <= 8; beats++) score += (beats % 2 ? odd : even) * at(autocorrelation, body + beats * beat);
  return score;
}

/** The nearest octave of a tempo that lies in a range, or NaN. */
function fold(tempo: number, range: Range): number {
  let folded = tempo;
  while (folded > range[1] * 1.01) folded /= 2;
  while (folded < range[0] / 1.01) folded *= 2;
  return folded <= range[1] * 1.01 ? clamp(folded, range[0], range[1]) : Number.NaN;
}

/** The chance that a tempo is right, from its share of the probability and its recent score. */
export function chanceOf(share: number, recentScore: number, extraLogOdds = 0): number {
  const { odds, strength, bar } = FITTED.pulse;
  const logOdds = Math.log((share + 0.001) / (1.001 - share));
  return logistic(odds * logOdds + strength * recentScore - bar + extraLogOdds);
}

/** Below 0.8 the pulse falls faster than the chance does, so that a gate at 0.5 seldom lets a wrong tempo through. */
const pulseOf = (chance: number): number => chance * Math.min(1, chance / 0.8) ** 3;

/** Finds the tempo at which a movement repeats after 1, 2, 4 and 8 beats. Choreography seldom repeats on every beat. */
export class TempoFinder {
  /** Beats a minute, or NaN. */
  tempo = Number.NaN;
  /** The chance that it is right, or its half or double. */
  pulse = 0;
  readonly filter = new HmmFilter(PRIOR);
  /** Each candidate's recent score. */
  readonly recentScores = new Float64Array(TEMPOS.length);
  /** Each candidate's recent share of the probability. */
  readonly recentShares = new Float64Array(TEMPOS.length);
  /** The candidate that is followed, or -1. */
  chosen = -1;
  /** Its tempo, smoothed. */
  private steady = Number.NaN;
  private readonly evidence = new Float64Array(TEMPOS.length);
  private readonly transitions = { drift: FITTED.tempo.drift, jump: FITTED.tempo.jump, leave: 0, enter: 0 };
  private movedFor: Seconds = 0;

  constructor(
    private readonly grid: TempoGrid,
    private readonly range: Range,
  ) {}

  /** @param autocorrelation Summed over so many `dancers`. */
  update(autocorrelation: Float64Array, coherence: number, dancers = 1): void {
    this.addEvidence(autocorrelation, dancers ** -FITTED.tempo.dancers);
    this.filter.update(this.evidence, this.transitions);
    this.movedFor += this.grid.span;
    const chosen = this.choose();
    const centre = this.centreOf(chosen);
    const isSame = Math.abs(centre / this.steady - 1) < 0.03;
    this.steady = isSame ? this.steady + smoothing(this.grid.span, TEMPO_SMOOTHING) * (centre - this.steady) : centre;
    const steadiness = STEADINESS_WEIGHT * (this.recentShares[chosen] - NEUTRAL_SHARE);
    const pulse = pulseOf(chanceOf(this.shareOf(chosen), this.recentScores[chosen], steadiness));
    const stays = Number.isNaN(this.tempo) ? 0 : 1;
    const isShown = this.movedFor >= MIN_MOVEMENT && (coherence > COHERENT[stays] || pulse > CLEAR_PULSE[stays]);
    this.chosen = chosen;
    this.tempo = isShown ? fold(this.steady, this.range) : Number.NaN;
    this.pulse = Number.isNaN(this.tempo) ? 0 : pulse;
  }

  reset(): void {
    this.tempo = this.steady = Number.NaN;
    this.pulse = this.movedFor = 0;
    this.chosen = -1;
    this.filter.reset();
    this.recentScores.fill(0);
    this.recentShares.fill(0);
  }

  /** The probability of a candidate, with its half and its double. */
  shareOf(candidate: number): number {
    const { filter } = this;
    return filter.near(candidate - OCTAVE, SAME) + filter.near(candidate, SAME) + filter.near(candidate + OCTAVE, SAME);
  }

  /** A higher score is expected of a tempo that has recently been clear, so that its end is noticed at once. */
  private addEvidence(autocorrelation: Float64Array, gain: number): void {
    const { evidence, recentScores: recentScore } = this;
    const { habit } = FITTED.tempo;
    const follow = smoothing(this.grid.span, SCORE_MEMORY);
    for (let i = 0; i < TEMPOS.length; i++) {
      const score = gain * scoreOf(autocorrelation, (60 * this.grid.rate) / TEMPOS[i]);
      const expected = Math.max(0, recentScore[i]);
      evidence[i] = Number.isNaN(fold(TEMPOS[i], this.range))
        ? -Infinity
        : score + habit * expected * (score - expected / 2) - OCTAVE_PENALTY_WEIGHT * OCTAVE_PENALTY[i];
      recentScore[i] += follow * (score - recentScore[i]);
    }
  }

  /** Returns the candidate to follow, and brings the recent shares up to date. */
  private choose(): number {
    const { filter, recentShares } = this;
    const follow = smoothing(this.grid.span, SHARE_MEMORY);
    let best = filter.mode;
    let most = 0;
    for (let i = 0; i < TEMPOS.length; i++) {
      const ownShare = this.shareOf(i);
      recentShares[i] += follow * (ownShare - recentShares[i]);
      const share = ownShare * (this.chosen >= 0 && Math.abs(i - this.chosen) <= SAME ? HYSTERESIS : 1);
      // A candidate's own chance counts just enough to settle between a tempo, its half and its double.
      const merit = share > most ? share * filter.probabilities[i] ** 0.1 : 0;
      if (merit <= most) continue;
      best = i;
      most = merit;
    }
    return best;
  }

  private centreOf(candidate: number): number {
    const { probabilities } = this.filter;
    let sum = 0;
    for (let i = Math.max(0, candidate - SAME); i <= Math.min(TEMPOS.length - 1, candidate + SAME); i++)
      sum += probabilities[i] * TEMPOS[i];
    return sum / this.filter.near(candidate, SAME);
  }
}
