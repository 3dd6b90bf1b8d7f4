import type { Hertz, Milliseconds, Seconds } from '../../../base/units.ts';
import { COMPARED, pointRate } from '../../core/outlines.ts';
import { FITTED } from '../../fitted.ts';
import { type Changes, normalised } from '../../math/belief.ts';
import type { FeaturesConfig } from '../../schema.ts';

/** The outlines that two dancers have in common, and the energy that each has in them. */
export interface Match {
  channels: number;
  energyA: number;
  energyB: number;
}

/** What one step shows of a pair: first compared straight, and then as mirror images. */
export interface Sighting {
  /** Two rows of summed products, each with a value for every lag and no lag in its middle. */
  products: Float64Array;
  matches: Match[];
}

/** The constants were fitted at this step and memory. Others make the model's time run faster or slower. */
const FITTED_STEP: Seconds = 0.1;
const FITTED_MEMORY: Milliseconds = 850;
const FASTEST_PACE = 5;
/** The chance that two dancers part in a step: about once in 20 s. Staged couples cannot tell that. */
const LEAVE = 0.005;
/** A new lag is e times less likely for each stretch this long, and a mirror image is this much less likely. */
const USUAL_LAG: Seconds = 1 / 3;
const MIRROR_PRIOR = 0.25;

/** What all pairs' trackers share: the fitted constants, put into the config's units. */
export class LagModel {
  readonly rate: Hertz;
  /** The longest lag and the length of a step, in points. */
  readonly reach: number;
  readonly step: number;
  /** How much of the curve outlasts a step. */
  readonly fade: number;
  readonly changes: Changes;
  readonly prior: Float64Array;
  /** What each step takes off the evidence for each lag: in a step that repeats, the nearest match is the likeliest. */
  readonly handicaps: Float64Array;
  /** Room for a tracker to work in. */
  readonly evidence: Float64Array;
  private readonly pace: number;
  private readonly gains: number[] = [];

  constructor(readonly config: FeaturesConfig) {
    const { maxMs, stepMs, memoryMs } = config.lag;
    const { distance, mirror, drift, jump, enter } = FITTED.lag;
    const rate = pointRate(config.rate);
    const reach = Math.max(2, Math.round((maxMs * rate) / 1000));
    this.rate = rate;
    this.reach = reach;
    this.step = Math.max(1, Math.round((stepMs * rate) / 1000));
    this.fade = Math.exp((-1000 * this.step) / rate / memoryMs);
    const pace = Math.min(FASTEST_PACE, (this.step / rate / FITTED_STEP) * (FITTED_MEMORY / memoryMs));
    this.pace = pace;
    this.changes = { drift: Math.min(0.25, pace * drift), jump: pace * jump, leave: pace * LEAVE, enter: pace * enter };

    const width = 2 * reach + 1;
    const each = (of: (lag: Seconds, isMirrored: boolean) => number): Float64Array =>
      Float64Array.from({ length: 2 * width }, (_, i) => of(Math.abs((i % width) - reach) / rate, i >= width));
    this.prior = normalised(each((lag, isMirrored) => Math.exp(-lag / USUAL_LAG) * (isMirrored ? MIRROR_PRIOR : 1)));
    this.handicaps = each((lag, isMirrored) => pace * (distance * lag + (isMirrored ? mirror : 0)));
    this.evidence = new Float64Array(2 * width);
  }

  /** How much a step's likeness counts. Limbs move together, so it grows more slowly than their number. */
  gainFor(channels: number): number {
    this.gains[channels] ??= this.pace * FITTED.lag.gain * (channels / COMPARED) ** FITTED.lag.channels;
    return this.gains[channels];
  }
}
