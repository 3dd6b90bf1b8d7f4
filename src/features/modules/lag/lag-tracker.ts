import { clamp, type Seconds } from '../../../base/units.ts';
import { FITTED } from '../../fitted.ts';
import { Belief } from '../../math/belief.ts';
import type { LagModel, Match, Sighting } from './lag-model.ts';
import type { Link } from './link.ts';

/** The confidence that a lag needs to appear, and to stay. A lone sensor meets more coincidences, so it needs more. */
const enterFor = (channels: number): number => Math.max(0.7, 1 - channels / 80);
const STAY = 0.4;
/** Lags this near each other are one answer. */
const SAME: Seconds = 0.08;
/** The chance that two dancers move alike, before anything has been seen of them. */
const AT_FIRST = 0.2;
/** Added to each outline's energy, of which a moving one has about 1 a point, so that faint ones do not match by chance. */
const LEAST_ENERGY = 0.03;

/** Decides from one pair's sightings, step by step, whether they have a lag and which. */
export class LagTracker {
  readonly belief: Belief;
  /** The products so far, the older ones faded. */
  private readonly sums: Float64Array;
  /** For each row: a's faded energy, b's, and what turns its sums into correlations. */
  private readonly rows = [0, 1].map(() => ({ energyA: 0, energyB: 0, scale: 0 }));

  constructor(private readonly model: LagModel) {
    this.belief = new Belief(model.prior);
    this.belief.reset(AT_FIRST);
    this.sums = new Float64Array(model.prior.length);
  }

  /** @param movers How many of the two are not still. */
  update(link: Link, { products, matches }: Sighting, movers: number): void {
    const { belief, model } = this;
    if (matches[0].channels + matches[1].channels === 0) {
      this.forget(link);
      return;
    }
    this.weigh(0, products, matches[0]);
    this.weigh(1, products, matches[1]);
    belief.update(model.evidence, model.changes);
    const width = link.curve.length;
    // The lag is the same whether or not it is a mirror image's, which without gyroscopes cannot be told.
    const twin = belief.mode < width ? belief.mode + width : belief.mode - width;
    const same = Math.round(SAME * model.rate);
    const confidence = Math.min(1, belief.near(belief.mode, same) + belief.near(twin, same));
    // Until the mirror image has proved itself, the curve that is shown is the straight one.
    const row = matches[0].channels === 0 || (belief.mode >= width && confidence > STAY) ? 1 : 0;
    link.similarity = this.draw(link.curve, row);

    const isFound =
      movers === 2 && confidence > enterFor(matches[row].channels) && link.similarity > model.config.lag.threshold;
    // In a canon one dancer pauses before the other, so only the stillness of both ends a lag at once.
    const isHeld = movers > 0 && confidence > STAY && !Number.isNaN(link.lag);
    if (movers === 0) belief.reset(AT_FIRST);
    link.confidence = isFound || isHeld ? confidence : 0;
    link.lag = isFound || isHeld ? (1000 * (this.top(link.curve) - model.reach)) / model.rate : Number.NaN;
  }

  /**
   * A step speaks for a lag by how far its correlation there passes a bar. Where the two have lately been very alike,
   * it counts for more and the bar is higher: so close followers are tracked fast, and faint ones patiently.
   */
  private weigh(row: number, products: Float64Array, { channels, energyA, energyB }: Match): void {
    const { sums, model } = this;
    const { evidence, handicaps, fade } = model;
    const { bar, habit } = FITTED.lag;
    const width = sums.length >> 1;
    const state = this.rows[row];
    const full = channels * model.step;
    if (full === 0) {
      evidence.fill(-Infinity, row * width, (row + 1) * width);
      sums.fill(0, row * width, (row + 1) * width);
      state.energyA = state.energyB = state.scale = 0;
      return;
    }
    const gain = model.gainFor(channels);
    const toCorrelation = 2 / (full + (energyA + energyB) / 2);
    const half = state.scale / 2;
    for (let i = row * width, end = i + width; i < end; i++) {
      const sum = sums[i];
      const now = products[i] * toCorrelation;
      const lately = (sum + Math.abs(sum)) * half;
      evidence[i] = gain * (now - bar + habit * lately * (now - lately / 2)) - handicaps[i];
      sums[i] = fade * sum + products[i];
    }
    state.energyA = fade * state.energyA + energyA;
    state.energyB = fade * state.energyB + energyB;
    const least = (LEAST_ENERGY * full) / (1 - fade);
    state.scale = 1 / Math.sqrt((state.energyA + least) * (state.energyB + least));
  }

  /** Returns the curve's greatest height. */
  private draw(curve: Float32Array, row: number): number {
    const { sums } = this;
    const { scale } = this.rows[row];
    let highest = 0;
    for (let i = 0, at = row * curve.length; i < curve.length; i++, at++) {
      const height = clamp(sums[at] * scale, -1, 1);
      curve[i] = height;
      if (height > highest) highest = height;
    }
    return highest;
  }

  /** The top of the peak that is believed in, between points: the vertex of a parabola. */
  private top({ length: width }: Float32Array): number {
    const { sums, belief } = this;
    const first = belief.mode < width ? 0 : width;
    let peak = clamp(belief.mode, first + 1, first + width - 2);
    if (sums[peak + 1] > sums[peak] && peak < first + width - 2) peak++;
    else if (sums[peak - 1] > sums[peak] && peak > first + 1) peak--;
    const bend = sums[peak - 1] - 2 * sums[peak] + sums[peak + 1];
    return (bend < 0 ? peak + clamp((sums[peak - 1] - sums[peak + 1]) / (2 * bend), -1, 1) : belief.mode) - first;
  }

  private forget(link: Link): void {
    this.belief.reset(AT_FIRST);
    this.sums.fill(0);
    for (const row of this.rows) row.energyA = row.energyB = row.scale = 0;
    link.curve.fill(0);
    link.lag = link.similarity = link.confidence = Number.NaN;
  }
}
