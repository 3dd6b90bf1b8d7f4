import { type Seconds, smoothing } from '../../../base/units.ts';
import { FITTED } from '../../fitted.ts';
import { FITTED_CHANNELS, type LagModel, type StepObservation } from './lag-model.ts';

const MEMORY: Seconds = 2.5;
/** The sums start as if the two had moved unlike for this long, so that their first steps cannot match by chance. */
const HEAD_START: Seconds = 0.3;
/** Added to each signal's energy, which is about 1 a point in movement, so that faint signals count for little. */
const LEAST_ENERGY = 0.1;
/** In multiples of the chance level. More is no surer a unison, and would take longer to fall when the dancers part. */
const MOST = 2.4;
/** The lags that count as no lag: 0, and one point to each side. */
const LAGS = 3;

/**
 * Two dancers' correlation near a lag of 0, over the last few seconds. Asking whether they are together now tests one
 * hypothesis, whereas finding a lag is a search among fifty. So it needs much less evidence than a lag does.
 */
export class Unison {
  /** From -1 to 1. */
  correlation = 0;
  /** The correlation that dancers with different steps to the same music exceed in one frame of twenty. */
  chanceLevel = 1;
  /** The running means of the products at each lag, direct and then mirrored, and of each dancer's energy. */
  private readonly means = new Float64Array(2 * LAGS);
  private energyA = 0;
  private energyB = 0;
  private readonly share: number;

  constructor(private readonly model: LagModel) {
    this.share = smoothing(model.step / model.rate, MEMORY);
    this.reset();
  }

  reset(): void {
    this.means.fill(0);
    this.correlation = 0;
    this.energyA = this.energyB = HEAD_START / MEMORY;
  }

  /** @param isMirrored Whether one has been found to be the other's mirror image. */
  update({ products, channels, energyA, energyB, sharesLimb }: StepObservation, isMirrored: boolean): void {
    const { means, share, model } = this;
    const { sameLimb, otherLimb, channelExponent } = FITTED.chance;
    this.chanceLevel = sharesLimb ? sameLimb * (channels / FITTED_CHANNELS) ** -channelExponent : otherLimb;
    const perPoint = 1 / (channels * model.step);
    this.energyA += share * (Math.max(LEAST_ENERGY, perPoint * energyA) - this.energyA);
    this.energyB += share * (Math.max(LEAST_ENERGY, perPoint * energyB) - this.energyB);
    const energy = Math.sqrt(this.energyA * this.energyB);
    const most = MOST * this.chanceLevel * energy;
    let highest = -Infinity;
    for (let i = 0; i < means.length; i++) {
      const at = model.maxLag - 1 + (i < LAGS ? i : products.length / 2 + i - LAGS);
      means[i] = Math.min(most, means[i] + share * (perPoint * products[at] - means[i]));
      if (i < LAGS || isMirrored) highest = Math.max(highest, means[i]);
    }
    this.correlation = highest / energy;
  }
}
