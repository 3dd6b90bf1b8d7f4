import type { Frame, Milliseconds } from '../../../base/units.ts';
import type { DancerPlace } from '../../core/layout.ts';
import type { Track } from '../../core/track.ts';

/** Two dancers who are being compared, and what is known of them. It outlives changes of the cast. */
export class Link {
  /** Positive: b moves after a. NaN unless they move alike. */
  lag: Milliseconds = Number.NaN;
  similarity = Number.NaN;
  /** The chance that they move alike, at that lag. */
  confidence = Number.NaN;
  /** The lag when there last was one. */
  lastLag: Milliseconds = 0;
  /** The share of the recent past in which they had a lag. */
  bond = 0;
  /** Their similarity over the recent past. */
  closeness = 0;
  /** The normalised cross-covariance, a value for each lag that the method tries, with no lag in the middle. */
  readonly curve: Float32Array;
  /** Where its features go, or -1 for a comparison that has no paths. */
  slot = -1;

  constructor(
    public a: DancerPlace,
    public b: DancerPlace,
    reach: number,
  ) {
    this.curve = new Float32Array(2 * reach + 1);
  }
}

export interface LagMethod {
  /** How many lags are tried on each side of none, and how far apart they are. */
  readonly reach: number;
  readonly spacing: Milliseconds;
  readonly stepFrames: number;
  /** The first frame on which a step falls. */
  readonly firstStep: Frame;
  /** Whether the comparisons of one step may be spread over its frames. */
  readonly spreads: boolean;
  /** Transforms a dancer's channels, once for all the links of a step. */
  prepare(frame: Frame, dancer: DancerPlace, tracks: readonly Track[]): void;
  /**
   * Sets a link's curve, similarity, confidence and lag.
   * @param movers How many of the two are not still.
   */
  compare(link: Link, movers: number): void;
  /** The others will not be compared any more. */
  keepOnly?(dancers: readonly DancerPlace[]): void;
}
