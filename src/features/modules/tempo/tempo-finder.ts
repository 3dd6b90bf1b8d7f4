import { clamp, type Range, type Seconds, smoothing } from '../../../base/units.ts';
import { FITTED } from '../../fitted.ts';
import { Belief, logistic, normalised } from '../../math/belief.ts';
import type { Ticks } from './periodicity.ts';

/** The candidates are the tempos at which people step. A range beyond them gets their halves and doubles. */
const OCTAVE = 48;
export const TEMPOS = Float64Array.from({ length: 77 }, (_, i) => 60 * 2 ** (i / OCTAVE));
/** Candidates this near each other, about 3%, are one answer. */
const SAME = 2;
/** The square of each candidate's distance, in octaves, from the tempo that people find most comfortable. */
const STRAIN = TEMPOS.map((tempo) => Math.log2(tempo / 108) ** 2);
/** How much of that its half or double would spare. */
const NEEDLESS_STRAIN = STRAIN.map(
  (strain, i) => strain - Math.min(strain, STRAIN[i - OCTAVE] ?? 9, STRAIN[i + OCTAVE] ?? 9),
);
/** What each block takes off the evidence for that. It settles the matter where a movement fits both equally. */
const COMFORT = 0.2;
const PRIOR = normalised(STRAIN.map((strain) => Math.exp(-6 * strain)));
/** Another tempo takes over when it is this many times as probable. */
const TAKEOVER = 1.2;
const LATELY: Seconds = 8;
const STEADYING: Seconds = 3;
/** Before this much movement, nothing can have repeated. */
const LEAST_HEARD: Seconds = 1.5;
/**
 * The pulse of real choreography is often faint, so a body always has its likeliest tempo. Movement that may be noise
 * has one only if the pulse is plain. Each pair is the value that it takes to appear, and to stay.
 */
const COHERENT = [0.2, 0.1];
const PLAIN = [0.8, 0.5];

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

/** Limbs repeat after 1, 2, 4 or 8 beats. The body's effort comes on every beat. */
function scoreOf(likeness: Float64Array, beat: number): number {
  const { one, two, four, eight, even, odd } = FITTED.tempo;
  const body = likeness.length >> 1;
  let score =
    one * at(likeness, beat) +
    two * at(likeness, 2 * beat) +
    four * at(likeness, 4 * beat) +
    eight * at(likeness, 8 * beat);
  for (let beats = 1; beats <= 8; beats++) score += (beats % 2 ? odd : even) * at(likeness, body + beats * beat);
  return score;
}

/** The nearest octave of a tempo that lies in a range, or NaN. */
function fold(tempo: number, range: Range): number {
  let folded = tempo;
  while (folded > range[1] * 1.01) folded /= 2;
  while (folded < range[0] / 1.01) folded *= 2;
  return folded <= range[1] * 1.01 ? clamp(folded, range[0], range[1]) : Number.NaN;
}

/** The chance that a tempo is right, from its share of the belief and its recent score. */
export function chanceOf(share: number, lately: number): number {
  const { odds, strength, bar } = FITTED.pulse;
  return logistic(odds * Math.log((share + 0.001) / (1.001 - share)) + strength * lately - bar);
}

/** Below 0.8 the pulse falls faster than the chance does, so that a gate at 0.5 seldom lets a wrong tempo through. */
const pulseOf = (chance: number): number => chance * Math.min(1, chance / 0.8) ** 3;

/** Follows the tempo after 1, 2, 4 and 8 of whose beats a movement repeats. Choreography seldom does at the beat itself. */
export class TempoFinder {
  /** Beats a minute, or NaN. */
  tempo = Number.NaN;
  /** The chance that it is right, or its half or double. */
  pulse = 0;
  readonly belief = new Belief(PRIOR);
  /** Each candidate's recent score. */
  readonly lately = new Float64Array(TEMPOS.length);
  /** The candidate that is followed, or -1. */
  chosen = -1;
  /** Its tempo, steadied. */
  private steady = Number.NaN;
  private readonly evidence = new Float64Array(TEMPOS.length);
  private readonly changes = { drift: FITTED.tempo.drift, jump: FITTED.tempo.jump, leave: 0, enter: 0 };
  private heard: Seconds = 0;

  constructor(
    private readonly ticks: Ticks,
    private readonly range: Range,
  ) {}

  /** @param likeness Summed over so many `dancers`. */
  update(likeness: Float64Array, coherence: number, dancers = 1): void {
    this.weigh(likeness, dancers ** -FITTED.tempo.dancers);
    this.belief.update(this.evidence, this.changes);
    this.heard += this.ticks.span;
    const chosen = this.choose();
    const centre = this.centreOf(chosen);
    const isSame = Math.abs(centre / this.steady - 1) < 0.03;
    this.steady = isSame ? this.steady + smoothing(this.ticks.span, STEADYING) * (centre - this.steady) : centre;
    const pulse = pulseOf(chanceOf(this.shareOf(chosen), this.lately[chosen]));
    const stays = Number.isNaN(this.tempo) ? 0 : 1;
    const isShown = this.heard >= LEAST_HEARD && (coherence > COHERENT[stays] || pulse > PLAIN[stays]);
    this.chosen = chosen;
    this.tempo = isShown ? fold(this.steady, this.range) : Number.NaN;
    this.pulse = Number.isNaN(this.tempo) ? 0 : pulse;
  }

  rest(): void {
    this.tempo = this.steady = Number.NaN;
    this.pulse = this.heard = 0;
    this.chosen = -1;
    this.belief.reset();
    this.lately.fill(0);
  }

  /** The belief in a candidate, with its half and its double. */
  shareOf(candidate: number): number {
    const { belief } = this;
    return belief.near(candidate - OCTAVE, SAME) + belief.near(candidate, SAME) + belief.near(candidate + OCTAVE, SAME);
  }

  /** More is expected of a tempo that has lately been plain, so that its end is noticed at once. */
  private weigh(likeness: Float64Array, gain: number): void {
    const { evidence, lately } = this;
    const { habit } = FITTED.tempo;
    const follow = smoothing(this.ticks.span, LATELY);
    for (let i = 0; i < TEMPOS.length; i++) {
      const score = gain * scoreOf(likeness, (60 * this.ticks.rate) / TEMPOS[i]);
      const expected = Math.max(0, lately[i]);
      evidence[i] = Number.isNaN(fold(TEMPOS[i], this.range))
        ? -Infinity
        : score + habit * expected * (score - expected / 2) - COMFORT * NEEDLESS_STRAIN[i];
      lately[i] += follow * (score - lately[i]);
    }
  }

  private choose(): number {
    const { belief } = this;
    let best = belief.mode;
    let most = 0;
    for (let i = 0; i < TEMPOS.length; i++) {
      const share = this.shareOf(i) * (this.chosen >= 0 && Math.abs(i - this.chosen) <= SAME ? TAKEOVER : 1);
      // A candidate's own chance counts just enough to settle between a tempo, its half and its double.
      const merit = share > most ? share * belief.chances[i] ** 0.1 : 0;
      if (merit <= most) continue;
      best = i;
      most = merit;
    }
    return best;
  }

  private centreOf(candidate: number): number {
    const { chances } = this.belief;
    let sum = 0;
    for (let i = Math.max(0, candidate - SAME); i <= Math.min(TEMPOS.length - 1, candidate + SAME); i++)
      sum += chances[i] * TEMPOS[i];
    return sum / this.belief.near(candidate, SAME);
  }
}
