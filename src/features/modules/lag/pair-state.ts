import { clamp, type Frame, type Milliseconds, type Seconds } from '../../../base/units.ts';
import type { DancerPlace } from '../../module.ts';

/** After both dancers have been still for this long, it is forgotten how they moved before. */
export const LONGEST_PAUSE: Seconds = 6;

/** The weight of the newest step in each of a pair's recent means. */
export interface MeanShares {
  lag: number;
  similarity: number;
}

/** Two dancers who are being compared, and what is known of them. It is kept across changes of the cast. */
export class PairState {
  /** Positive when b moves after a. NaN unless they move alike. */
  lag: Milliseconds = Number.NaN;
  similarity = Number.NaN;
  /** The probability that they move alike, at that lag. */
  confidence = Number.NaN;
  /** The lag when there last was one. */
  lastLag: Milliseconds = 0;
  /** The share of the recent past in which they had a lag. */
  lagShare = 0;
  /** Their correlation at `lastLag`, over the last few seconds. */
  meanSimilarity = 0;
  /** Their correlation near a lag of 0, over the last few seconds. It stays 0 with the thesis's method. */
  unison = 0;
  /** The value of `unison` that dancers with different steps seldom exceed. */
  chanceLevel = 1;
  /** How long both have been still. It stays 0 with the thesis's method. */
  stillFor: Seconds = 0;
  /** The normalised cross-covariance at each lag that the method tries. A lag of 0 is in the middle. */
  readonly curve: Float32Array;
  /** The first slot of its features, or -1 for a comparison that has no paths. */
  slot = -1;

  constructor(
    public a: DancerPlace,
    public b: DancerPlace,
    maxLag: number,
  ) {
    this.curve = new Float32Array(2 * maxLag + 1);
  }

  /** Brings the recent means up to date after a comparison. */
  updateMeans(spacing: Milliseconds, shares: MeanShares): void {
    const { curve } = this;
    const centre = curve.length >> 1;
    const hasLag = !Number.isNaN(this.lag);
    if (hasLag) this.lastLag = this.lag;
    this.lagShare += shares.lag * (Number(hasLag) - this.lagShare);
    const atLag = curve[clamp(centre + Math.round(this.lastLag / spacing), 0, curve.length - 1)];
    this.meanSimilarity += shares.similarity * (atLag - this.meanSimilarity);
  }
}

export interface LagMethod {
  /** How many lags are tried on each side of 0, and how far apart they are. */
  readonly maxLag: number;
  readonly spacing: Milliseconds;
  readonly stepFrames: number;
  /** The first frame on which a step falls. */
  readonly firstStep: Frame;
  /** Whether the comparisons of one step may be spread over its frames. */
  readonly canSpread: boolean;
  /** Transforms a dancer's channels, once for all the pairs of a step. */
  prepare(frame: Frame, dancer: DancerPlace): void;
  /**
   * Sets a pair's curve, similarity, confidence and lag.
   * @param movers How many of the two dancers are not still.
   */
  compare(pair: PairState, movers: number): void;
  /** Frees what is kept for all other dancers. */
  keepOnly?(dancers: readonly DancerPlace[]): void;
}
