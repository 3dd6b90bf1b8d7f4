import { type Hertz, type Seconds, smoothing } from '../../units.ts';

/** Older movement counts less by this time constant. */
const MEMORY: Seconds = 9;
/** Periods are tested at their multiples up to this long: two bars at a slow tempo. */
export const REACH: Seconds = 6.3;
const POSTURE: Seconds = 0.3;
const LEVELLING: Seconds = 5;
/** In g, or hundreds of deg/s. Less than this is not turned up to full size. */
const QUIET = 0.02;

interface Channel {
  low: number;
  energy: number;
  weight: number;
}

/**
 * How much one dancer's effort resembles itself at each delay. The effort is the sum of all their magnitudes, each
 * high-passed and brought to one size: limbs take turns, so the body has a pulse where no limb has.
 */
export class Periodicity {
  readonly sums: Float64Array;
  /** How much movement the sums hold, faded as they are. */
  heard: Seconds = 0;
  /** How much more energy the channels have together than apart: near 0 for noise, and about 1 for a body. */
  coherence = 0;
  private ownEnergy = 0;
  private readonly effort: Float64Array;
  private readonly channels: Channel[] = [];

  /** @param block How many points are added at a time. */
  constructor(
    private readonly rate: Hertz,
    private readonly block: number,
  ) {
    this.sums = new Float64Array(Math.ceil(REACH * rate) + 2);
    this.effort = new Float64Array(this.sums.length + block);
  }

  /** Adds one magnitude's points to the block. */
  add(index: number, points: Float64Array): void {
    this.channels[index] ??= { low: points[0], energy: 0, weight: 0 };
    const channel = this.channels[index];
    const [settling, levelling] = [smoothing(1 / this.rate, POSTURE), smoothing(1 / this.rate, LEVELLING)];
    for (let i = 0; i < points.length; i++) {
      channel.low += settling * (points[i] - channel.low);
      const high = points[i] - channel.low;
      channel.energy += levelling * (high * high - channel.energy);
      channel.weight += levelling * (1 - channel.weight);
      const even = high / Math.sqrt(channel.energy / channel.weight + QUIET * QUIET);
      this.effort[this.sums.length + i] += even;
      this.ownEnergy += even * even;
    }
  }

  /** Correlates the block with the past, and begins the next. A dancer who stands still forgets sooner. */
  close(moves: boolean): void {
    const { sums, effort, block } = this;
    const span = block / this.rate;
    const kept = Math.exp(-span / (moves ? MEMORY : MEMORY / 4));
    for (let delay = 0; delay < sums.length; delay++) {
      let sum = 0;
      for (let at = sums.length; at < effort.length; at++) sum += effort[at] * effort[at - delay];
      sums[delay] = kept * (sums[delay] + sum);
    }
    this.ownEnergy *= kept;
    this.coherence = sums[0] / this.ownEnergy - 1 || 0;
    this.heard = this.heard * kept + (moves ? span : 0);
    effort.copyWithin(0, block).fill(0, sums.length);
  }
}
