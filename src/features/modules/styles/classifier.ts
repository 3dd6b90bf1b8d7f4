import { clamp } from '../../../base/units.ts';
import { MOVES } from './descriptor.ts';
import { gapsIn, isOwn, Limb, Match, UNLIKE } from './match.ts';
import type { StyleTemplate } from './template.ts';

export const NONE = -1;
/** In log odds: a style is named above the first, and kept down to the second. Another must beat it by the third. */
const [NAMED, KEPT, LEAD] = [0, -2.2, 1];
/** Points for which a change must have been due, and for which a name then stays at least. */
const [PATIENCE, DWELL] = [2, 5];
/** A dancer who has not moved for this many points dances no style. */
const STILL = 8;

/** At most so many of a list, evenly spread. */
export const some = <Item>(items: readonly Item[], most: number): Item[] =>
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
  limbs: Limb[] = [];
  /** For each style, its log odds and its likeness at the latest point. */
  odds = new Float64Array(0);
  likeness = new Float64Array(0);
  /** An index into the styles. */
  style = NONE;
  private matches: Match[][] = [];
  private rival = NONE;
  private rivalFor = 0;
  private namedFor = DWELL;
  private stillFor = STILL;

  /**
   * Takes the dancer's limbs and each style's phrases. Those that it had before are followed on without a break.
   * @param most Phrases of one style.
   */
  learn(
    dancer: string,
    worn: readonly string[],
    styles: readonly (readonly StyleTemplate[])[],
    most: number,
    gapOf = gapsIn(styles),
  ): void {
    const limbs = worn.map((name) => this.limbs.find((limb) => limb.limb === name) ?? new Limb(name));
    this.limbs = limbs;
    const before = new Map(this.matches.flat().map((match) => [match.phrase, match]));
    const named = new Set(this.matches[this.style]?.map(({ phrase }) => phrase));
    this.matches = styles.map((phrases) => {
      const own = phrases.filter((phrase) => isOwn(phrase, dancer, limbs));
      return some(own.length > 0 ? own : phrases, most).map((phrase) => {
        const match = before.get(phrase) ?? new Match(phrase);
        before.delete(phrase);
        match.wear(limbs, own.length > 0, gapOf(phrase));
        return match;
      });
    });
    this.style = this.rival = styles.findIndex((phrases) => phrases.some((phrase) => named.has(phrase)));
    this.odds = new Float64Array(styles.length).fill(UNLIKE);
    this.likeness = new Float64Array(styles.length);
  }

  /**
   * Judges the point that the limbs have taken.
   * @param isThrifty Whether all but the two likeliest styles are only glanced at.
   */
  step(isThrifty = false): void {
    const { matches, odds, likeness } = this;
    this.stillFor++;
    for (const limb of this.limbs) if (limb.isPresent && limb.row[MOVES] === 1) this.stillFor = 0;
    const third = thirdHighest(odds);
    let best = NONE;
    for (let style = 0; style < matches.length; style++) {
      const isGlance = isThrifty && style !== this.style && odds[style] <= third;
      let most = UNLIKE;
      for (const match of matches[style]) most = Math.max(most, match.step(isGlance));
      odds[style] = this.stillFor < STILL ? most : UNLIKE;
      // Gentler than the chance itself, so that a sound fades in as the dancer comes near its style.
      likeness[style] = clamp(1.1 / (1 + Math.exp(-0.8 * (odds[style] + 1.1))) - 0.05, 0, 1);
      if (best === NONE || odds[style] > odds[best]) best = style;
    }
    if (this.stillFor === 0) for (const match of matches[best]) if (match.odds === odds[best]) match.steer();
    this.name(best);
  }

  private name(best: number): void {
    const { odds, style } = this;
    const held = style === NONE ? UNLIKE : odds[style];
    const due = odds[best] > Math.max(NAMED, held + LEAD) ? best : held > KEPT ? style : NONE;
    this.rivalFor = due === this.rival ? this.rivalFor + 1 : 1;
    this.rival = due;
    if (++this.namedFor < DWELL || due === style || this.rivalFor < PATIENCE) return;
    this.style = due;
    this.namedFor = 0;
  }
}
