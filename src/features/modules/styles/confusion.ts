import { StyleClassifier } from './classifier.ts';
import { DESCRIPTOR_PERIOD, WIDTH } from './descriptor.ts';
import type { StyleModels, StyleTemplate } from './template.ts';

/** Points that pass before a style is expected to be named. */
const SETTLING = Math.round(1.5 / DESCRIPTOR_PERIOD);
/** In log odds. The move that is danced scores about this on another day, so a rival that does is as good as it. */
const AS_GOOD = 1;
const MOST_PHRASES = 2;

/** Dances a phrase to other styles, and returns the share of it that each takes for its own. */
function claimsOn({ dancer, parts, length }: StyleTemplate, styles: (readonly StyleTemplate[])[]): number[] {
  const judge = new StyleClassifier();
  const limbs = parts.map(({ limb }) => limb);
  judge.learn(dancer, limbs, styles, MOST_PHRASES);
  const claims = styles.map(() => 0);
  for (let point = 0; point < length; point++) {
    for (const [i, { rows }] of parts.entries()) judge.limbs[i].take(rows, point * WIDTH);
    judge.step();
    if (point >= SETTLING) for (const [i, odds] of judge.odds.entries()) claims[i] += Number(odds > AS_GOOD);
  }
  return claims.map((claim) => claim / (length - SETTLING));
}

/** The pairs of styles of which one takes most of an example of the other for its own. */
export function confusions(repertoire: StyleModels): [earlier: string, later: string][] {
  const [names, styles] = [[...repertoire.keys()], [...repertoire.values()]];
  const claims = styles.map((phrases, own) => {
    const others = styles.with(own, []);
    return phrases.slice(0, MOST_PHRASES).map((phrase) => claimsOn(phrase, others));
  });
  const takes = (a: number, b: number): boolean => claims[b].some((claim) => claim[a] > 0.5);
  return names.flatMap((later, b) =>
    names.flatMap((earlier, a): [string, string][] =>
      a < b && (takes(a, b) || takes(b, a)) ? [[earlier, later]] : [],
    ),
  );
}
