import { clamp } from '../../../base/units.ts';
import { leftOf } from '../../core/placement.ts';
import { Alignment, addCosts, FORGETTING } from './alignment.ts';
import { ANY_ANGLE, AS_WORN, type Block, STATISTICS, WIDTH } from './descriptor.ts';
import { StrapRotation } from './strap-rotation.ts';
import { type Part, type StyleTemplate, spreadOf } from './template.ts';
import { WEIGHTS } from './weights.ts';

/** The log odds of a style for which there is no evidence. */
export const UNLIKE = -20;
/** How much each column of the statistics varies while one move is danced. No template's variance counts as less. */
const LEAST_VARIANCE = [0.26, 0.35, 0.19, 0.14, 0.14, 0.08, 0.27, 0.08, 0.17, 0.15, 0.12, 0.14, 0.06].map((x) => x * x);
/** To name a style wrongly is worse than to name none. These log odds are taken off, so that 0 is sure enough. */
const CAUTION = { asWorn: 2, anyAngle: 1.1, bySensors: 0.35, loneAccelerometer: 0.6 };
/** How fast the log odds fall with the log of that distance, and how high they can be from the statistics alone. */
const [STEEPNESS, MAX_BY_STATISTICS] = [6, 3];
/** A sequence with these log odds may be the right one on a strap that has slipped. */
const PLAUSIBLE = -4;
/** Beyond this distance, the statistics rule out even a sequence that fits. */
const FAR = 3;

/** One of a dancer's sensors, as of the point being classified. */
export class LimbState {
  readonly row = new Float32Array(WIDTH);
  readonly strap = new StrapRotation();
  isPresent = false;
  hasGyro = false;
  /** Of each column of the movement lately, to tell a busy movement from a plain one. */
  readonly variance = new Float32Array(STATISTICS[0].first);
  private readonly mean = new Float32Array(STATISTICS[0].first).fill(Number.NaN);

  constructor(readonly limb: string) {}

  /** @param at Where the point begins in `rows`, or -1 if the sensor lacks it. */
  load(rows: Float32Array, at: number): void {
    const { row, mean, variance } = this;
    this.isPresent = at >= 0;
    if (at < 0) return;
    for (let column = 0; column < WIDTH; column++) row[column] = rows[at + column];
    this.strap.undo(row);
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

/** Whether the dancer taught this template, with a sensor where they now wear one. */
export const isOwn = (template: StyleTemplate, dancer: string, limbs: readonly LimbState[]): boolean =>
  template.dancer === dancer && pairsBy(limbs, template, String).length > 0;

/** The same limbs; or else those on the other side; or else whatever each wears. */
function pair<Worn extends { limb: string }>(limbs: readonly Worn[], template: StyleTemplate): Pairing<Worn>[] {
  const same = pairsBy(limbs, template, String);
  const twins = same.length > 0 ? same : pairsBy(limbs, template, (name) => leftOf(name) ?? name);
  return twins.length > 0 ? twins : pairsBy(limbs, template, () => '');
}

/** The summed squared deviations of one block's statistics from a part's. */
function deviationOf(statistics: Float32Array, { mean, variance }: Part, { first, width }: Block): number {
  let sum = 0;
  for (let column = first; column < first + width; column++)
    sum += (statistics[column] - mean[column]) ** 2 / (variance[column] + LEAST_VARIANCE[column - STATISTICS[0].first]);
  return sum;
}

/** How far another template's statistics are from this one's, in mean squared deviations. */
function gapBetween(template: StyleTemplate, other: StyleTemplate): number {
  let [sum, columns] = [0, 0];
  for (const { limb, part } of pair(other.parts, template))
    for (const block of STATISTICS.slice(0, limb.hasGyro && part.hasGyro ? 2 : 1)) {
      sum += deviationOf(limb.mean, part, block);
      columns += block.width;
    }
  return sum / columns;
}

/** For each template, the gap to the nearest other style; Infinity if there is none. */
export function gapsIn(styles: readonly (readonly StyleTemplate[])[]): (template: StyleTemplate) => number {
  const gaps = new Map<StyleTemplate, number>();
  return (template) => {
    if (!gaps.has(template)) {
      const others = styles.filter((templates) => templates.length > 0 && !templates.includes(template));
      gaps.set(template, Math.min(...others.map(([first]) => gapBetween(template, first))));
    }
    return gaps.get(template) ?? Infinity;
  };
}

/** The distance within which statistics alone identify a style: most of the gap to the next, or none if that is tiny. */
const reachOf = (gap: number): number =>
  gap === Infinity ? 1.6 : clamp(Math.min(0.6 * gap, 1.5 * (gap - 1.3)), 1e-3, 2);

let costs = new Float64Array(0);

/** Compares one dancer's movement with one template, both as a sequence and by its statistics. */
export class TemplateMatcher {
  /**
   * All as logs: the distance from the sequence; how much busier or plainer the movement is; the template's variety; the
   * distance from its statistics; and the number of sensors compared. Then the share of those with a gyroscope, and 1.
   */
  readonly evidence = new Float64Array(7).fill(1);
  /** Whether the dancer wears the sensors as they were worn for the template. */
  asWorn = false;
  private pairs: Pairing<LimbState>[] = [];
  /** How much the statistics alone count, from 0 to 1, and the log of the distance within which they do. */
  private freedom = 0;
  private reach = 0;
  odds = UNLIKE;
  private hasSkipped = false;
  private readonly alignment: Alignment;

  constructor(readonly template: StyleTemplate) {
    this.alignment = new Alignment(template.length);
    if (costs.length < template.length) costs = new Float64Array(template.length);
  }

  /** @param gap From the template's statistics to that of the nearest other style. */
  setLimbs(limbs: readonly LimbState[], asWorn: boolean, gap = Infinity): void {
    this.pairs = pair(limbs, this.template);
    this.asWorn = asWorn;
    // Where an example repeats nothing, no sequence can be asked for. Nor need another dancer copy one, if the styles
    // differ in statistics.
    this.freedom = !asWorn && gap < Infinity ? 1 : this.template.freedom;
    this.reach = Math.log(reachOf(gap));
  }

  /**
   * Takes the limbs' next point, and returns the log odds that they dance the template's style.
   * @param isCoarse Whether only every second point of the template is compared, at every second point.
   */
  step(isCoarse = false): number {
    const stride = this.hasSkipped ? 2 : 1;
    this.hasSkipped = isCoarse && !this.hasSkipped;
    if (this.hasSkipped) return this.odds;
    const { template, evidence } = this;
    const view = this.asWorn ? AS_WORN : ANY_ANGLE;
    let [sensors, blocks, taught, danced, deviation, columns] = [0, 0, 0, 0, 0, 0];
    costs.fill(0);
    for (const { limb, part } of this.pairs) {
      const blockCount = limb.isPresent ? (limb.hasGyro && part.hasGyro ? 2 : 1) : 0;
      if (limb.isPresent) sensors++;
      for (let i = 0; i < blockCount; i++, blocks++) {
        const block = view[i];
        addCosts(costs, part.rows, template.length, limb.row, 0, block, stride);
        taught += spreadOf(part, block) + 0.01;
        danced += 0.025;
        for (let column = block.first; column < block.first + block.width; column++)
          danced += 2 * limb.variance[column];
        deviation += deviationOf(limb.row, part, STATISTICS[i]);
        columns += STATISTICS[i].width;
      }
    }
    if (blocks === 0) {
      this.alignment.reset();
      this.odds = UNLIKE;
      return UNLIKE;
    }
    if (stride === 2) {
      for (let i = 1; i < template.length; i += 2) costs[i] = costs[i - 1];
      this.alignment.step(costs, 1 / taught);
    }
    const statistics = deviation / columns + 0.1;
    evidence[0] = Math.log((this.alignment.step(costs, 1 / taught) * taught) / (taught + danced) + 0.02);
    evidence[1] = Math.abs(Math.log(danced / taught));
    evidence[2] = Math.log(template.variety);
    evidence[3] = Math.log(statistics);
    evidence[4] = Math.log(sensors);
    evidence[5] = blocks / sensors - 1;
    const weights = this.asWorn ? WEIGHTS.asWorn : WEIGHTS.anyAngle;
    let sequence = -Math.max(0, statistics - FAR) - (this.asWorn ? CAUTION.asWorn : CAUTION.anyAngle);
    if (this.asWorn) sequence -= CAUTION.bySensors * evidence[4];
    if (blocks === 1) sequence -= CAUTION.loneAccelerometer;
    for (let i = 0; i < weights.length; i++) sequence += weights[i] * evidence[i];
    const byStatistics = Math.min(MAX_BY_STATISTICS, STEEPNESS * (this.reach - evidence[3])) - 10 * (1 - this.freedom);
    this.odds = Math.max(sequence, byStatistics, UNLIKE);
    return this.odds;
  }

  /** Updates each sensor's estimated rotation from the latest point, weighted by how well this template matched. */
  updateStraps(): void {
    const trust = this.asWorn ? 1 / (1 + Math.exp(PLAUSIBLE - this.odds)) : 0;
    if (trust < 0.05) return;
    for (const { limb, part } of this.pairs)
      if (limb.isPresent) limb.strap.learn(limb.row, part.rows, this.alignment.point * WIDTH, trust);
  }
}
