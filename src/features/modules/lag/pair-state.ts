import type { Frame, Milliseconds } from '../../../base/units.ts';
import type { DancerPlace } from '../../module.ts';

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
  /** Their similarity over the recent past. */
  meanSimilarity = 0;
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
