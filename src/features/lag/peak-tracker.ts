import { type Seconds, smoothing } from '../../units.ts';
import { type FeaturesConfig, framesIn } from '../schema.ts';
import type { Link } from './link.ts';
import { Peaks, vertex } from './peaks.ts';

// Peaks are scored in units of chance: Fisher's z of the similarity, over the spread that unrelated movement gives.

/** The score that a lag needs to appear, to move to another peak, and to stay. */
const ENTER = 3.6;
const MOVE = 1.8;
const STAY = 1.6;
/** Added for the peak that is being followed, and taken off for each second of lag: in a repeating step, the nearest match is the likeliest. */
const LOYALTY = 0.2;
const DISTANCE = 1.5;
/** Dancers who only share a beat match as well one beat off. So much of the best rival peak is taken off a new peak, and off one being followed. */
const RIVAL_NEW = 0.25;
const RIVAL_FOLLOWED = 0.65;
const RIVAL_APART: Seconds = 0.15;
/** A peak that has moved less than this is the same peak. */
const SAME: Seconds = 0.08;
/** A lag is held through a weak spell this long, and for a while after that it comes back more easily. */
const HOLD: Seconds = 1.2;
const GRACE: Seconds = 5;
/** So much of a peak's recent height counts towards its staying. */
const CREDIT = 0.4;
const CREDIT_MEMORY: Seconds = 2.5;
const WARM_UP: Seconds = 1;
/** The variance of a chance similarity on one channel, at the default memory. Limbs move together, so it falls more slowly than 1 / channels. */
const CHANCE = 0.03;
const INDEPENDENCE = 0.6;
const CHANCE_MEMORY: Seconds = 0.85;
/** Repetitive movement matches at many lags. The curve's own mean square, over this long, is added to the chance. */
const RIPPLE_MEMORY: Seconds = 4;
const RIPPLE_SHARE = 0.65;
/** Two dancers this alike have a lag, however much they repeat themselves. */
const CERTAIN = 0.9;

const peaks = new Peaks();

/** Decides from one pair's curves, step by step, whether they have a lag and which. */
export class PeakTracker {
  private readonly step: Seconds;
  private peak = -1;
  private age: Seconds = 0;
  private weakFor: Seconds = Infinity;
  private ripple = 0;
  private credit = 0;

  constructor(private readonly config: FeaturesConfig) {
    this.step = framesIn(config.lag.stepMs, config) / config.rate;
  }

  reset(): void {
    this.peak = -1;
    this.age = 0;
    this.weakFor = Infinity;
  }

  update(link: Link, channels: number, movers: number): void {
    const { curve } = link;
    const { rate, lag: settings } = this.config;
    const middle = curve.length >> 1;
    const chance = this.chance(peaks.find(curve), channels);
    let best = -1;
    let bestScore = -Infinity;
    for (let n = 0; n < peaks.count; n++) {
      const i = peaks.places[n];
      const bonus = (this.isFollowed(i) ? LOYALTY : 0) - (DISTANCE * Math.abs(i - middle)) / rate;
      const score = fisher(curve[i]) / chance + bonus;
      if (score <= bestScore) continue;
      best = i;
      bestScore = score;
    }

    const isSame = this.isFollowed(best);
    const rival = fisher(peaks.highest(curve, best, RIVAL_APART * rate)) / chance;
    const needed = isSame
      ? STAY + LOYALTY + RIVAL_FOLLOWED * rival
      : (this.weakFor <= HOLD + GRACE ? MOVE : ENTER) + RIVAL_NEW * rival;
    const isFound =
      movers === 2 && (bestScore > needed || curve[best] > CERTAIN) && (isSame || curve[best] > settings.threshold);
    if (isFound) this.peak = best;
    const height = this.peak >= 0 ? curve[this.peak] : 0;
    this.credit += (CREDIT * height - this.credit) * smoothing(this.step, CREDIT_MEMORY);
    const isFirm =
      isFound || (this.peak >= 0 && (fisher(height) + this.credit) / chance > STAY + RIVAL_FOLLOWED * rival);
    this.weakFor = isFirm ? 0 : this.weakFor + this.step;
    if (this.age < WARM_UP) this.weakFor = Infinity;
    // In a canon one dancer pauses before the other, so only the stillness of both ends a lag at once.
    else if (movers === 0) this.weakFor = Math.max(this.weakFor, HOLD + this.step);
    if (this.weakFor > HOLD + this.step / 2) this.peak = -1;

    link.similarity = Math.min(1, peaks.highest(curve, -1, 0));
    if (this.peak < 0) link.lag = Number.NaN;
    else if (isFound) link.lag = (1000 * (best - middle + vertex(curve, best))) / rate;
  }

  private isFollowed(index: number): boolean {
    return this.peak >= 0 && Math.abs(index - this.peak) <= Math.max(1, SAME * this.config.rate);
  }

  private chance(meanSquare: number, channels: number): number {
    this.age += this.step;
    this.ripple += (meanSquare - this.ripple) * Math.max(this.step / this.age, smoothing(this.step, RIPPLE_MEMORY));
    const memory = this.config.lag.memoryMs / 1000;
    // Until the memory has filled, there is less evidence in it.
    const evidence = (channels ** INDEPENDENCE * memory * Math.tanh(this.age / memory / 2)) / CHANCE_MEMORY;
    return Math.min(Math.sqrt(CHANCE / evidence + RIPPLE_SHARE * this.ripple), fisher(CERTAIN) / ENTER);
  }
}

const fisher = (similarity: number): number => Math.log(2 / (1 - Math.min(similarity, 0.99)) - 1) / 2;
