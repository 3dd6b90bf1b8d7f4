import { clamp } from '../../../base/units.ts';
import { MOVES } from './descriptor.ts';
import { gapsIn, isOwn, LimbState, TemplateMatcher, UNLIKE } from './matcher.ts';
import type { StyleTemplate } from './template.ts';

export const NONE = -1;
/** In log odds: a style is named above the first, and kept down to the second. Another must beat it by the third. */
const [NAMED, KEPT, LEAD] = [0, -2.2, 1];
/** For how many points a new style must be the best before it is named, and for how many it then stays at least. */
const [MIN_CANDIDATE_POINTS, MIN_NAMED_POINTS] = [2, 5];
/** A dancer who has not moved for this many points dances no style. */
const STILL = 8;

/** At most so many of a list, evenly spread. */
export const evenlySpaced = <Item>(items: readonly Item[], most: number): Item[] =>
  Array.from(
    { length: Math.min(most, items.length) },
    (_, i) => items[Math.floor(i * Math.max(1, items.length / most))],
  );

function thirdHighest(values: Float64Array): number {
  let [first, second, third] = [UNLIKE, UNLIKE, UNLIKE];
  for (let i = 0; i < values.length; i++) {
    third = Math.max(third, Math.min(second, values[i]));
    second = Math.max(second, Math.min(first, values[i]));
    first = Math.max(first, values[i]);
  }
  return third;
}

/** Tells which style one dancer dances. */
export class StyleClassifier {
  limbs: LimbState[] = [];
  /** For each style, its log odds and its likeness at the latest point. */
  odds = new Float64Array(0);
  likeness = new Float64Array(0);
  /** An index into the styles. */
  style = NONE;
  private matchers: TemplateMatcher[][] = [];
  private candidate = NONE;
  private candidateFor = 0;
  private namedFor = MIN_NAMED_POINTS;
  private stillFor = STILL;

  /**
   * Takes the dancer's limbs and each style's templates. Those that it had before keep their state.
   * @param most Templates of one style.
   */
  learn(
    dancer: string,
    worn: readonly string[],
    styles: readonly (readonly StyleTemplate[])[],
    most: number,
    gapOf = gapsIn(styles),
  ): void {
    const limbs = worn.map((name) => this.limbs.find((limb) => limb.limb === name) ?? new LimbState(name));
    this.limbs = limbs;
    const before = new Map(this.matchers.flat().map((matcher) => [matcher.template, matcher]));
    const named = new Set(this.matchers[this.style]?.map(({ template }) => template));
    this.matchers = styles.map((templates) => {
      const own = templates.filter((template) => isOwn(template, dancer, limbs));
      return evenlySpaced(own.length > 0 ? own : templates, most).map((template) => {
        const matcher = before.get(template) ?? new TemplateMatcher(template);
        before.delete(template);
        matcher.setLimbs(limbs, own.length > 0, gapOf(template));
        return matcher;
      });
    });
    this.style = this.candidate = styles.findIndex((templates) => templates.some((template) => named.has(template)));
    this.odds = new Float64Array(styles.length).fill(UNLIKE);
    this.likeness = new Float64Array(styles.length);
  }

  /**
   * Classifies the point that the limbs have loaded.
   * @param mayBeCoarse Whether all but the two likeliest styles are matched at half the resolution.
   */
  step(mayBeCoarse = false): void {
    const { matchers, odds, likeness } = this;
    this.stillFor++;
    for (const limb of this.limbs) if (limb.isPresent && limb.row[MOVES] === 1) this.stillFor = 0;
    const third = thirdHighest(odds);
    let best = NONE;
    for (let style = 0; style < matchers.length; style++) {
      const isCoarse = mayBeCoarse && style !== this.style && odds[style] <= third;
      let most = UNLIKE;
      for (const matcher of matchers[style]) most = Math.max(most, matcher.step(isCoarse));
      odds[style] = this.stillFor < STILL ? most : UNLIKE;
      // It rises more gently than the probability, so that a sound fades in as the dancer comes near its style.
      likeness[style] = clamp(1.1 / (1 + Math.exp(-0.8 * (odds[style] + 1.1))) - 0.05, 0, 1);
      if (best === NONE || odds[style] > odds[best]) best = style;
    }
    if (this.stillFor === 0)
      for (const matcher of matchers[best]) if (matcher.odds === odds[best]) matcher.updateStraps();
    this.chooseStyle(best);
  }

  private chooseStyle(best: number): void {
    const { odds, style } = this;
    const held = style === NONE ? UNLIKE : odds[style];
    const due = odds[best] > Math.max(NAMED, held + LEAD) ? best : held > KEPT ? style : NONE;
    this.candidateFor = due === this.candidate ? this.candidateFor + 1 : 1;
    this.candidate = due;
    if (++this.namedFor < MIN_NAMED_POINTS || due === style || this.candidateFor < MIN_CANDIDATE_POINTS) return;
    this.style = due;
    this.namedFor = 0;
  }
}
