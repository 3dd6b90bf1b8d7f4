import { StyleClassifier } from './classifier.ts';
import { DESCRIPTOR_PERIOD, WIDTH } from './descriptor.ts';
import type { StyleModels, StyleTemplate } from './template.ts';

/** Points that pass before a style is expected to be named. */
const SETTLING = Math.round(1.5 / DESCRIPTOR_PERIOD);
/** In log odds. The move that is danced scores about this on another day, so another style with this score can be confused with it. */
const AS_GOOD = 1;
const MAX_TEMPLATES = 2;

/** Classifies a template against other styles, and returns the share of its points that each one matches. */
function sharesRecognised({ dancer, parts, length }: StyleTemplate, styles: (readonly StyleTemplate[])[]): number[] {
  const classifier = new StyleClassifier();
  const limbs = parts.map(({ limb }) => limb);
  classifier.learn(dancer, limbs, styles, MAX_TEMPLATES);
  const shares = styles.map(() => 0);
  for (let point = 0; point < length; point++) {
    for (const [i, { rows }] of parts.entries()) classifier.limbs[i].load(rows, point * WIDTH);
    classifier.step();
    if (point >= SETTLING) for (const [i, odds] of classifier.odds.entries()) shares[i] += Number(odds > AS_GOOD);
  }
  return shares.map((share) => share / (length - SETTLING));
}

/** The pairs of styles of which one matches most of an example of the other. */
export function confusions(models: StyleModels): [earlier: string, later: string][] {
  const [names, styles] = [[...models.keys()], [...models.values()]];
  const shares = styles.map((templates, own) => {
    const others = styles.with(own, []);
    return templates.slice(0, MAX_TEMPLATES).map((template) => sharesRecognised(template, others));
  });
  const takes = (a: number, b: number): boolean => shares[b].some((share) => share[a] > 0.5);
  return names.flatMap((later, b) =>
    names.flatMap((earlier, a): [string, string][] =>
      a < b && (takes(a, b) || takes(b, a)) ? [[earlier, later]] : [],
    ),
  );
}
