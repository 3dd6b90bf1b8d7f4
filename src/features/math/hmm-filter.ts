/** The probability, in one step, of each way in which the hidden state can change. */
export interface Transitions {
  /** To each of the two neighbouring candidates. */
  drift: number;
  /** To any candidate, by the prior. */
  jump: number;
  /** From a candidate to none, and from none to a candidate. */
  leave: number;
  enter: number;
}

/** One step can change the odds by no more than about e to this power. */
const MOST_EVIDENCE = 12;

/** An approximation of `Math.exp` that is several times as fast. */
function likelihood(evidence: number): number {
  let power = 1 + Math.max(evidence, -MOST_EVIDENCE) / 16;
  power *= power;
  power *= power;
  power *= power;
  return power * power;
}

export const logistic = (odds: number): number => 1 / (1 + Math.exp(-odds));

/**
 * How probable each of a row of candidates is, or that none is true: the forward pass of a hidden Markov model. It
 * needs no fixed memory, as strong evidence changes the answer in a few steps while faint evidence adds up over many.
 */
export class HmmFilter {
  readonly probabilities: Float64Array;
  /** The likeliest candidate. */
  mode = 0;
  /** The probability that no candidate is true. */
  none = 0;

  /** @param prior Of each candidate, in a sum of 1. */
  constructor(private readonly prior: Float64Array) {
    this.probabilities = prior.slice();
  }

  /** @param any The probability that one of the candidates is true. */
  reset(any = 1): void {
    for (let i = 0; i < this.prior.length; i++) this.probabilities[i] = any * this.prior[i];
    this.none = 1 - any;
  }

  /** @param evidence For each candidate, the log of how much better than none it explains this step. */
  update(evidence: Float64Array, { drift, jump, leave, enter }: Transitions): void {
    const { probabilities, prior } = this;
    const last = probabilities.length - 1;
    const arriving = jump * (1 - this.none) + enter * this.none;
    const staying = 1 - 2 * drift - jump - leave;
    const none = (1 - enter) * this.none + leave * (1 - this.none);
    let total = none;
    let most = 0;
    let before = probabilities[0];
    let here = before;
    for (let i = 0; i <= last; i++) {
      const after = i < last ? probabilities[i + 1] : here;
      const probability = (staying * here + drift * (before + after) + arriving * prior[i]) * likelihood(evidence[i]);
      probabilities[i] = probability;
      total += probability;
      if (probability > most) {
        most = probability;
        this.mode = i;
      }
      before = here;
      here = after;
    }
    const scale = 1 / total;
    for (let i = 0; i <= last; i++) probabilities[i] *= scale;
    this.none = none * scale;
  }

  /** The probability that the true state is within so many candidates of one. */
  near(candidate: number, reach: number): number {
    const { probabilities } = this;
    let sum = 0;
    const last = Math.min(probabilities.length - 1, candidate + reach);
    for (let i = Math.max(0, candidate - reach); i <= last; i++) sum += probabilities[i];
    return sum;
  }
}

/** Scales weights to a sum of 1, in place. */
export function normalised(weights: Float64Array): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  for (let i = 0; i < weights.length; i++) weights[i] /= total;
  return weights;
}
