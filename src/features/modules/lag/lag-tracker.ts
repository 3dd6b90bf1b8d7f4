import { clamp, type Milliseconds, type Seconds } from '../../../base/units.ts';
import { FITTED } from '../../fitted.ts';
import { HmmFilter } from '../../math/hmm-filter.ts';
import type { LagModel, StepObservation } from './lag-model.ts';
import { LONGEST_PAUSE, type PairState } from './pair-state.ts';
import { Unison } from './unison.ts';

/** The confidence that a lag needs to appear. Few channels match by chance more often, so they need more. */
const confidenceToAppear = (channels: number): number => Math.max(0.75, 1 - channels / 120);
const CONFIDENCE_TO_STAY = 0.3;
/** Lags this near each other count as one answer. */
const SAME: Seconds = 0.08;
/** The probability that two dancers move alike, before anything has been seen of them. */
const INITIAL_PROBABILITY = 0.2;
/** Dancers often hold a pose together, so a lag is kept for about a bar after both have stopped. */
const PAUSE: Seconds = 2;
/** People who dance together drift by this much around their usual lag. A greater change is followed at once. */
const DRIFT: Milliseconds = 200;
/** The time over which a lag is averaged, for an exact copy and for the faintest likeness. */
const SHORTEST_SMOOTHING: Seconds = 0.2;
const LONGEST_SMOOTHING: Seconds = 4;
/** Added to each signal's energy, which is about 1 a point in movement, so that faint signals do not match by chance. */
const LEAST_ENERGY = 0.03;

/**
 * Decides from one pair's observations, step by step, whether they have a lag and which. Its candidates are two rows of
 * lags: one for a direct copy, and one for a mirror image.
 */
export class LagTracker {
  readonly filter: HmmFilter;
  private readonly unison: Unison;
  /** How long both dancers have been still. */
  private stillFor: Seconds = Infinity;
  private averagedSteps = 1;
  /** The products and the two dancers' energies so far, with the older ones faded. */
  private readonly sums: Float64Array;
  private energyA = 0;
  private energyB = 0;
  /** The factor that turns the sums into correlations. */
  private scale = 0;

  constructor(private readonly model: LagModel) {
    this.filter = new HmmFilter(model.prior);
    this.filter.reset(INITIAL_PROBABILITY);
    this.unison = new Unison(model);
    this.sums = new Float64Array(model.prior.length);
  }

  /** @param movers How many of the two are not still. */
  update(pair: PairState, observation: StepObservation, movers: number): void {
    const { filter, unison, model } = this;
    if (observation.channels === 0) {
      this.reset(pair);
      return;
    }
    this.findEvidence(observation);
    filter.update(model.evidence, model.transitions);
    const width = pair.curve.length;
    // The lag is the same whether or not it is a mirror image's, which cannot always be told.
    const mirrored = filter.mode < width ? filter.mode + width : filter.mode - width;
    const same = Math.round(SAME * model.rate);
    const confidence = Math.min(1, filter.near(filter.mode, same) + filter.near(mirrored, same));
    // The direct curve is the one reported, unless the mirror image is the confident answer.
    const isMirrored = filter.mode >= width && confidence > CONFIDENCE_TO_STAY;
    pair.similarity = this.writeCurve(pair.curve, isMirrored ? width : 0);
    unison.update(observation, isMirrored);

    // In a canon one dancer pauses before the other, so only the stillness of both ends a lag.
    this.stillFor = movers === 0 ? this.stillFor + model.step / model.rate : 0;
    pair.stillFor = this.stillFor;
    if (pair.stillFor > LONGEST_PAUSE) {
      filter.reset(INITIAL_PROBABILITY);
      unison.reset();
    }
    const isFound =
      movers > 0 &&
      confidence > confidenceToAppear(observation.channels) &&
      pair.similarity > model.settings.lag.threshold;
    const isHeld = pair.stillFor <= PAUSE && confidence > CONFIDENCE_TO_STAY && !Number.isNaN(pair.lag);
    pair.unison = unison.correlation;
    pair.chanceLevel = unison.chanceLevel;
    pair.confidence = isFound || isHeld ? confidence : 0;
    pair.lag = isFound || isHeld ? this.smoothLag(pair) : Number.NaN;
  }

  /** A low peak's position is uncertain, so it is averaged over a longer time than a high one's. */
  private smoothLag({ lag, similarity, curve }: PairState): Milliseconds {
    const { maxLag, rate, step } = this.model;
    const found = (1000 * (this.interpolatePeak(curve.length) - maxLag)) / rate;
    if (!(Math.abs(found - lag) < DRIFT)) {
      this.averagedSteps = 1;
      return found;
    }
    const memory = Math.min(LONGEST_SMOOTHING, SHORTEST_SMOOTHING / (similarity * similarity * similarity));
    this.averagedSteps = clamp((memory * rate) / step, 1, this.averagedSteps + 1);
    return lag + (found - lag) / this.averagedSteps;
  }

  /**
   * A step's evidence for a lag is the amount by which its correlation there exceeds a threshold. Where the two dancers
   * have recently been very alike, both the weight and the threshold are higher. So a close follower is tracked quickly,
   * and a faint one over a longer time.
   */
  private findEvidence({ products, channels, energyA, energyB, sharesLimb }: StepObservation): void {
    const { sums, model } = this;
    const { evidence, penalties, fade } = model;
    const { adaptation } = FITTED.lag;
    const gain = model.gainFor(channels) * (sharesLimb ? 1 : FITTED.lag.otherLimbGain);
    const usualEnergy = channels * model.step;
    const toCorrelation = 2 / (usualEnergy + (energyA + energyB) / 2);
    // A step with little movement is little evidence either way.
    const weight = (toCorrelation * (energyA + energyB)) / 2;
    const threshold = FITTED.lag.threshold * (sharesLimb ? 1 : FITTED.lag.otherLimbThreshold);
    const halfScale = this.scale / 2;
    for (let i = 0; i < sums.length; i++) {
      const sum = sums[i];
      const now = products[i] * toCorrelation;
      // This is the recent correlation, or 0 if that is negative, without a branch.
      const recent = (sum + Math.abs(sum)) * halfScale;
      evidence[i] =
        gain * (now - weight * threshold + adaptation * recent * (now - (weight * recent) / 2)) - weight * penalties[i];
      sums[i] = fade * sum + products[i];
    }
    this.energyA = fade * this.energyA + energyA;
    this.energyB = fade * this.energyB + energyB;
    const least = (LEAST_ENERGY * usualEnergy) / (1 - fade);
    this.scale = 1 / Math.sqrt((this.energyA + least) * (this.energyB + least));
  }

  /** Writes the row that begins at `first`, and returns its greatest height. */
  private writeCurve(curve: Float32Array, first: number): number {
    const { sums, scale } = this;
    let highest = 0;
    for (let i = 0; i < curve.length; i++) {
      const height = clamp(sums[first + i] * scale, -1, 1);
      curve[i] = height;
      if (height > highest) highest = height;
    }
    return highest;
  }

  /** The position of the most probable peak within its row, interpolated between points by a parabola. */
  private interpolatePeak(width: number): number {
    const { sums, filter } = this;
    const first = filter.mode < width ? 0 : width;
    let peak = clamp(filter.mode, first + 1, first + width - 2);
    if (sums[peak + 1] > sums[peak] && peak < first + width - 2) peak++;
    else if (sums[peak - 1] > sums[peak] && peak > first + 1) peak--;
    const bend = sums[peak - 1] - 2 * sums[peak] + sums[peak + 1];
    return (bend < 0 ? peak + clamp((sums[peak - 1] - sums[peak + 1]) / (2 * bend), -1, 1) : filter.mode) - first;
  }

  private reset(pair: PairState): void {
    this.filter.reset(INITIAL_PROBABILITY);
    this.unison.reset();
    this.sums.fill(0);
    this.energyA = this.energyB = this.scale = 0;
    pair.curve.fill(0);
    pair.unison = 0;
    pair.lag = pair.similarity = pair.confidence = Number.NaN;
  }
}
