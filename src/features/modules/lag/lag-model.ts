import type { Hertz, Milliseconds, Seconds } from '../../../base/units.ts';
import { FITTED } from '../../fitted.ts';
import { normalised, type Transitions } from '../../math/hmm-filter.ts';
import { pointRate } from '../signals/motion-signals.ts';
import type { LagSettings } from './settings.ts';

/** What one step shows of a pair. */
export interface StepObservation {
  /** Two rows of summed products, direct and mirrored. Each has a value for every lag, with a lag of 0 in its middle. */
  products: Float64Array;
  /** How many signals were compared, and the energy that each dancer has in them. */
  channels: number;
  energyA: number;
  energyB: number;
  /** False if different limbs were compared, because the two have none in common. */
  sharesLimb: boolean;
}

/** The constants were fitted at this step and memory. Others make the model's time run faster or slower. */
const FITTED_STEP: Seconds = 0.12;
const FITTED_MEMORY: Milliseconds = 850;
const MAX_TIME_SCALE = 5;
/** The fitted gain is for this many channels, which is one sensor's. */
export const FITTED_CHANNELS = 24;
/** The probability that two dancers stop moving alike in a step: about once in 20 s. The fitting data cannot tell it. */
const LEAVE = 0.006;
/** A new lag is e times less likely for each stretch this long, and a mirror image is this much less likely. */
const USUAL_LAG: Seconds = 1 / 3;
const MIRROR_PRIOR = 0.25;

/** What all pairs' trackers share: the fitted constants, put into the config's units. */
export class LagModel {
  readonly rate: Hertz;
  /** The longest lag and the length of a step, in points. */
  readonly maxLag: number;
  readonly step: number;
  /** The factor by which the curve decays in a step. */
  readonly fade: number;
  readonly transitions: Transitions;
  readonly prior: Float64Array;
  /** What each step takes off the evidence for each lag: in a movement that repeats, the shortest lag is the most likely. */
  readonly penalties: Float64Array;
  /** A buffer that the trackers share. */
  readonly evidence: Float64Array;
  private readonly timeScale: number;
  private readonly gains: number[] = [];

  constructor(readonly settings: LagSettings) {
    const { maxMs, stepMs, memoryMs } = settings.lag;
    const { lagPenalty, mirrorPenalty, drift, jump, enter } = FITTED.lag;
    const rate = pointRate(settings.rate);
    const maxLag = Math.max(2, Math.round((maxMs * rate) / 1000));
    this.rate = rate;
    this.maxLag = maxLag;
    this.step = Math.max(1, Math.round((stepMs * rate) / 1000));
    this.fade = Math.exp((-1000 * this.step) / rate / memoryMs);
    const timeScale = Math.min(MAX_TIME_SCALE, (this.step / rate / FITTED_STEP) * (FITTED_MEMORY / memoryMs));
    this.timeScale = timeScale;
    this.transitions = {
      drift: Math.min(0.25, timeScale * drift),
      jump: timeScale * jump,
      leave: timeScale * LEAVE,
      enter: timeScale * enter,
    };

    const width = 2 * maxLag + 1;
    const each = (of: (lag: Seconds, isMirrored: boolean) => number): Float64Array =>
      Float64Array.from({ length: 2 * width }, (_, i) => of(Math.abs((i % width) - maxLag) / rate, i >= width));
    this.prior = normalised(each((lag, isMirrored) => Math.exp(-lag / USUAL_LAG) * (isMirrored ? MIRROR_PRIOR : 1)));
    this.penalties = each((lag, isMirrored) => timeScale * (lagPenalty * lag + (isMirrored ? mirrorPenalty : 0)));
    this.evidence = new Float64Array(2 * width);
  }

  /** The weight of a step's correlation. Limbs move together, so it grows more slowly than their number. */
  gainFor(channels: number): number {
    const count = Math.ceil(channels);
    this.gains[count] ??= this.timeScale * FITTED.lag.gain * (count / FITTED_CHANNELS) ** FITTED.lag.channelExponent;
    return this.gains[count];
  }
}
