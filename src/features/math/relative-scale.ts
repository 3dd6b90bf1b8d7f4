export interface RelativeScaleOptions {
  /** The values that are remembered weigh this much in all. */
  memory: number;
  /** The usual value is never taken to be less than this, so that fidgeting is not scaled up to dancing. */
  leastUsual: number;
  /** The weight, in the units of `memory`, of the spread that is assumed before any is known. */
  priorWeight: number;
}

/** Standard deviations of the logarithm. The least keeps the small ripples of a steady movement from filling the scale. */
const [LEAST_SPREAD, ASSUMED_SPREAD, MOST_SPREAD] = [0.2, 0.45, 0.7];
/** A value that is many times smaller than the usual one counts as only this many deviations below it. */
const LOWEST_DEVIATION = -2.5;
/** The logistic function of this multiple of a normal variable is spread almost evenly over 0 to 1. */
const STEEPNESS = 1.7;

/**
 * Places a positive value among the recent ones, from 0 to 1: about the share of them that were smaller. It takes them to
 * be log-normal, so it does not depend on their unit.
 */
export class RelativeScale {
  private mean = 0;
  private variance = 0;
  private weight = 0;
  private spread = ASSUMED_SPREAD;
  /** The geometric mean, or NaN before the first value. */
  private usual = Number.NaN;

  constructor(private readonly options: RelativeScaleOptions) {}

  add(value: number, weight: number): void {
    const { memory, priorWeight } = this.options;
    this.weight = Math.min(this.weight + weight, memory);
    const gain = weight / this.weight;
    const deviation = Math.log(value) - this.mean;
    const counted = gain < 1 ? Math.max(deviation, LOWEST_DEVIATION * this.spread) : deviation;
    this.mean += gain * counted;
    this.usual = Math.exp(this.mean);
    this.variance = (1 - gain) * (this.variance + gain * counted * counted);
    const variance = (this.variance * this.weight + ASSUMED_SPREAD ** 2 * priorWeight) / (this.weight + priorWeight);
    this.spread = Math.min(Math.max(Math.sqrt(variance), LEAST_SPREAD), MOST_SPREAD);
  }

  place(value: number): number {
    return value > 0 ? 1 / (1 + Math.exp((-STEEPNESS * Math.log(this.ratioOf(value))) / this.spread)) : 0;
  }

  /** How many times the usual value this is. */
  ratioOf(value: number): number {
    return value > 0 ? value / Math.max(this.usual || value, this.options.leastUsual) : 0;
  }
}
