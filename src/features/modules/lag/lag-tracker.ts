import { clamp, type Seconds } from '../../../base/units.ts';
import { FITTED } from '../../fitted.ts';
import { HmmFilter } from '../../math/hmm-filter.ts';
import type { LagModel, SharedChannels, StepObservation } from './lag-model.ts';
import type { PairState } from './pair-state.ts';

/** The confidence that a lag needs to appear, and to stay. A single sensor matches by chance more often, so it needs more. */
const enterFor = (channels: number): number => Math.max(0.7, 1 - channels / 80);
const STAY = 0.4;
/** Lags this near each other are one answer. */
const SAME: Seconds = 0.08;
/** The chance that two dancers move alike, before anything has been seen of them. */
const AT_FIRST = 0.2;
/** Added to each signal's energy, of which a moving one has about 1 a point, so that faint ones do not match by chance. */
const LEAST_ENERGY = 0.03;

/** Decides from one pair's observations, step by step, whether they have a lag and which. */
export class LagTracker {
  readonly filter: HmmFilter;
  /** The products so far, the older ones faded. */
  private readonly sums: Float64Array;
  /** For each row: a's faded energy, b's, and what turns its sums into correlations. */
  private readonly rows = [0, 1].map(() => ({ energyA: 0, energyB: 0, scale: 0 }));

  constructor(private readonly model: LagModel) {
    this.filter = new HmmFilter(model.prior);
    this.filter.reset(AT_FIRST);
    this.sums = new Float64Array(model.prior.length);
  }

  /** @param movers How many of the two are not still. */
  update(pair: PairState, { products, shared }: StepObservation, movers: number): void {
    const { filter, model } = this;
    if (shared[0].channels + shared[1].channels === 0) {
      this.reset(pair);
      return;
    }
    this.addEvidence(0, products, shared[0]);
    this.addEvidence(1, products, shared[1]);
    filter.update(model.evidence, model.transitions);
    const width = pair.curve.length;
    // The lag is the same whether or not it is a mirror image's, which without gyroscopes cannot be told.
    const mirrored = filter.mode < width ? filter.mode + width : filter.mode - width;
    const same = Math.round(SAME * model.rate);
    const confidence = Math.min(1, filter.near(filter.mode, same) + filter.near(mirrored, same));
    // The direct curve is the one reported, unless the mirror image is the confident answer.
    const row = shared[0].channels === 0 || (filter.mode >= width && confidence > STAY) ? 1 : 0;
    pair.similarity = this.writeCurve(pair.curve, row);

    const isFound =
      movers === 2 && confidence > enterFor(shared[row].channels) && pair.similarity > model.config.lag.threshold;
    // In a canon one dancer pauses before the other, so only the stillness of both ends a lag at once.
    const isHeld = movers > 0 && confidence > STAY && !Number.isNaN(pair.lag);
    if (movers === 0) filter.reset(AT_FIRST);
    pair.confidence = isFound || isHeld ? confidence : 0;
    pair.lag = isFound || isHeld ? (1000 * (this.interpolatePeak(pair.curve) - model.maxLag)) / model.rate : Number.NaN;
  }

  /**
   * A step's evidence for a lag is the amount by which its correlation there exceeds a threshold. Where the two dancers
   * have recently been very alike, both the weight and the threshold are higher. So a close follower is tracked quickly,
   * and a faint one over a longer time.
   */
  private addEvidence(row: number, products: Float64Array, { channels, energyA, energyB }: SharedChannels): void {
    const { sums, model } = this;
    const { evidence, penalties, fade } = model;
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
      const recent = (sum + Math.abs(sum)) * half;
      evidence[i] = gain * (now - bar + habit * recent * (now - recent / 2)) - penalties[i];
      sums[i] = fade * sum + products[i];
    }
    state.energyA = fade * state.energyA + energyA;
    state.energyB = fade * state.energyB + energyB;
    const least = (LEAST_ENERGY * full) / (1 - fade);
    state.scale = 1 / Math.sqrt((state.energyA + least) * (state.energyB + least));
  }

  /** Returns the curve's greatest height. */
  private writeCurve(curve: Float32Array, row: number): number {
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

  /** The position of the most probable peak, interpolated between points by a parabola. */
  private interpolatePeak({ length: width }: Float32Array): number {
    const { sums, filter } = this;
    const first = filter.mode < width ? 0 : width;
    let peak = clamp(filter.mode, first + 1, first + width - 2);
    if (sums[peak + 1] > sums[peak] && peak < first + width - 2) peak++;
    else if (sums[peak - 1] > sums[peak] && peak > first + 1) peak--;
    const bend = sums[peak - 1] - 2 * sums[peak] + sums[peak + 1];
    return (bend < 0 ? peak + clamp((sums[peak - 1] - sums[peak + 1]) / (2 * bend), -1, 1) : filter.mode) - first;
  }

  private reset(pair: PairState): void {
    this.filter.reset(AT_FIRST);
    this.sums.fill(0);
    for (const row of this.rows) row.energyA = row.energyB = row.scale = 0;
    pair.curve.fill(0);
    pair.lag = pair.similarity = pair.confidence = Number.NaN;
  }
}
