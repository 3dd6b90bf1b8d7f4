import { clamp } from '../../../base/units.ts';
import { leftOf } from '../../core/placement.ts';
import { Alignment, addCosts, FORGETTING } from './alignment.ts';
import { ANY_ANGLE, AS_WORN, type Block, MANNER, WIDTH } from './descriptor.ts';
import { Slip } from './slip.ts';
import { type Part, type StyleTemplate, spreadOf } from './template.ts';
import { WEIGHTS } from './weights.ts';

/** The log odds of a style for which nothing speaks. */
export const UNLIKE = -20;
/** How much each column of the manner varies while one move is danced. No example is held to less than this. */
const LEAST_VARIANCE = [0.26, 0.35, 0.19, 0.14, 0.14, 0.08, 0.27, 0.08, 0.17, 0.15, 0.12, 0.14, 0.06].map((x) => x * x);
/** To name a style wrongly is worse than to name none. These log odds are taken off, so that 0 is sure enough. */
const CAUTION = { asWorn: 2, anyAngle: 1.1, bySensors: 0.35, loneAccelerometer: 0.6 };
/** How fast the log odds fall with the log of that distance, and how high they can be by the manner alone. */
const [STEEPNESS, MOST_BY_MANNER] = [6, 3];
/** A figure with these log odds may be the right one on a strap that has slipped. */
const PLAUSIBLE = -4;
/** Further than this, the manner rules out even a figure that fits. */
const FAR = 3;

/** One of a dancer's sensors, as of the point being judged. */
export class Limb {
  readonly row = new Float32Array(WIDTH);
  readonly slip = new Slip();
  isPresent = false;
  hasGyro = false;
  /** Of each column of the movement lately, to tell a busy movement from a plain one. */
  readonly variance = new Float32Array(MANNER[0].first);
  private readonly mean = new Float32Array(MANNER[0].first).fill(Number.NaN);

  constructor(readonly limb: string) {}

  /** @param at Where the point begins in `rows`, or -1 if the sensor lacks it. */
  take(rows: Float32Array, at: number): void {
    const { row, mean, variance } = this;
    this.isPresent = at >= 0;
    if (at < 0) return;
    for (let column = 0; column < WIDTH; column++) row[column] = rows[at + column];
    this.slip.undo(row);
    this.hasGyro = !Number.isNaN(row[AS_WORN[1].first]);
    for (let column = 0; column < mean.length; column++) {
      if (Number.isNaN(mean[column])) mean[column] = row[column];
      mean[column] += FORGETTING * (row[column] - mean[column]);
      variance[column] += FORGETTING * (((row[column] - mean[column]) ** 2 || 0) - variance[column]);
    }
  }
}

interface Pairing<Worn> {
  limb: Worn;
  part: Part;
}

const pairsBy = <Worn extends { limb: string }>(
  limbs: readonly Worn[],
  { parts }: StyleTemplate,
  key: (name: string) => string,
): Pairing<Worn>[] =>
  limbs.flatMap((limb) => parts.filter((part) => key(part.limb) === key(limb.limb)).map((part) => ({ limb, part })));

/** Whether the dancer taught this phrase, with a sensor where they now wear one. */
export const isOwn = (phrase: StyleTemplate, dancer: string, limbs: readonly Limb[]): boolean =>
  phrase.dancer === dancer && pairsBy(limbs, phrase, String).length > 0;

/** The same limbs; failing that their twins on the other side; failing that, whatever each wears. */
function pair<Worn extends { limb: string }>(limbs: readonly Worn[], phrase: StyleTemplate): Pairing<Worn>[] {
  const same = pairsBy(limbs, phrase, String);
  const twins = same.length > 0 ? same : pairsBy(limbs, phrase, (name) => leftOf(name) ?? name);
  return twins.length > 0 ? twins : pairsBy(limbs, phrase, () => '');
}

/** The summed squared deviations of one instrument's manner from a part's. */
function deviationOf(manner: Float32Array, { mean, variance }: Part, { first, width }: Block): number {
  let sum = 0;
  for (let column = first; column < first + width; column++)
    sum += (manner[column] - mean[column]) ** 2 / (variance[column] + LEAST_VARIANCE[column - MANNER[0].first]);
  return sum;
}

/** How far another phrase's manner lies from this one's, in mean squared deviations. */
function gapBetween(phrase: StyleTemplate, other: StyleTemplate): number {
  let [sum, columns] = [0, 0];
  for (const { limb, part } of pair(other.parts, phrase))
    for (const block of MANNER.slice(0, limb.hasGyro && part.hasGyro ? 2 : 1)) {
      sum += deviationOf(limb.mean, part, block);
      columns += block.width;
    }
  return sum / columns;
}

/** For each phrase, the gap to the nearest other style; Infinity if there is none. */
export function gapsIn(styles: readonly (readonly StyleTemplate[])[]): (phrase: StyleTemplate) => number {
  const gaps = new Map<StyleTemplate, number>();
  return (phrase) => {
    if (!gaps.has(phrase)) {
      const others = styles.filter((phrases) => phrases.length > 0 && !phrases.includes(phrase));
      gaps.set(phrase, Math.min(...others.map(([first]) => gapBetween(phrase, first))));
    }
    return gaps.get(phrase) ?? Infinity;
  };
}

/** How far a style reaches by its manner alone: most of the way to the next, and nowhere if that is as near as noise. */
const reachOf = (gap: number): number =>
  gap === Infinity ? 1.6 : clamp(Math.min(0.6 * gap, 1.5 * (gap - 1.3)), 1e-3, 2);

let costs = new Float64Array(0);

/** Holds one dancer's movement against one phrase. */
export class Match {
  /**
   * All as logs: the distance from the figure; how much busier or plainer the movement is; the phrase's variety; the
   * distance from its manner; and the number of sensors compared. Then the share of those with a gyroscope, and 1.
   */
  readonly evidence = new Float64Array(7).fill(1);
  /** Whether the dancer wears the sensors as they were worn for the phrase. */
  asWorn = false;
  private pairs: Pairing<Limb>[] = [];
  /** How far the manner alone counts, from 0 to 1; and the log of how far it then reaches. */
  private freedom = 0;
  private reach = 0;
  odds = UNLIKE;
  private hasSkipped = false;
  private readonly alignment: Alignment;

  constructor(readonly phrase: StyleTemplate) {
    this.alignment = new Alignment(phrase.length);
    if (costs.length < phrase.length) costs = new Float64Array(phrase.length);
  }

  /** @param gap From the phrase's manner to that of the nearest other style. */
  wear(limbs: readonly Limb[], asWorn: boolean, gap = Infinity): void {
    this.pairs = pair(limbs, this.phrase);
    this.asWorn = asWorn;
    // Where an example repeats nothing, no figure can be asked for. Nor need another dancer copy one, if the styles
    // differ in manner.
    this.freedom = !asWorn && gap < Infinity ? 1 : this.phrase.freedom;
    this.reach = Math.log(reachOf(gap));
  }

  /**
   * Takes the limbs' next point, and returns the log odds that they dance the phrase's style.
   * @param isGlance Whether the phrase is only glanced at: every other point of it, at every other point.
   */
  step(isGlance = false): number {
    const stride = this.hasSkipped ? 2 : 1;
    this.hasSkipped = isGlance && !this.hasSkipped;
    if (this.hasSkipped) return this.odds;
    const { phrase, evidence } = this;
    const view = this.asWorn ? AS_WORN : ANY_ANGLE;
    let [sensors, blocks, taught, danced, deviation, columns] = [0, 0, 0, 0, 0, 0];
    costs.fill(0);
    for (const { limb, part } of this.pairs) {
      const instruments = limb.isPresent ? (limb.hasGyro && part.hasGyro ? 2 : 1) : 0;
      if (limb.isPresent) sensors++;
      for (let i = 0; i < instruments; i++, blocks++) {
        const block = view[i];
        addCosts(costs, part.rows, phrase.length, limb.row, 0, block, stride);
        taught += spreadOf(part, block) + 0.01;
        danced += 0.025;
        for (let column = block.first; column < block.first + block.width; column++)
          danced += 2 * limb.variance[column];
        deviation += deviationOf(limb.row, part, MANNER[i]);
        columns += MANNER[i].width;
      }
    }
    if (blocks === 0) {
      this.alignment.reset();
      this.odds = UNLIKE;
      return UNLIKE;
    }
    if (stride === 2) {
      for (let i = 1; i < phrase.length; i += 2) costs[i] = costs[i - 1];
      this.alignment.step(costs, 1 / taught);
    }
    const manner = deviation / columns + 0.1;
    evidence[0] = Math.log((this.alignment.step(costs, 1 / taught) * taught) / (taught + danced) + 0.02);
    evidence[1] = Math.abs(Math.log(danced / taught));
    evidence[2] = Math.log(phrase.variety);
    evidence[3] = Math.log(manner);
    evidence[4] = Math.log(sensors);
    evidence[5] = blocks / sensors - 1;
    const weights = this.asWorn ? WEIGHTS.asWorn : WEIGHTS.anyAngle;
    let figure = -Math.max(0, manner - FAR) - (this.asWorn ? CAUTION.asWorn : CAUTION.anyAngle);
    if (this.asWorn) figure -= CAUTION.bySensors * evidence[4];
    if (blocks === 1) figure -= CAUTION.loneAccelerometer;
    for (let i = 0; i < weights.length; i++) figure += weights[i] * evidence[i];
    const byManner = Math.min(MOST_BY_MANNER, STEEPNESS * (this.reach - evidence[3])) - 10 * (1 - this.freedom);
    this.odds = Math.max(figure, byManner, UNLIKE);
    return this.odds;
  }

  /** Lets the limbs learn from the latest point how their straps have slipped, so far as the figure was this one. */
  steer(): void {
    const trust = this.asWorn ? 1 / (1 + Math.exp(PLAUSIBLE - this.odds)) : 0;
    if (trust < 0.05) return;
    for (const { limb, part } of this.pairs)
      if (limb.isPresent) limb.slip.learn(limb.row, part.rows, this.alignment.point * WIDTH, trust);
  }
}
