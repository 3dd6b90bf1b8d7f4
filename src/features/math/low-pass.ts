import type { Hertz, Seconds } from '../../base/units.ts';

/** A second-order Butterworth filter for unevenly timed samples. It uses the trapezoidal rule, so it is always stable. */
export class LowPass {
  value = 0;
  /** The value's rate of change, per second. */
  slope = 0;
  private input = 0;
  private readonly omega: number;

  constructor(cutoff: Hertz) {
    this.omega = 2 * Math.PI * cutoff;
  }

  reset(): void {
    this.value = this.slope = this.input = 0;
  }

  push(input: number, interval: Seconds): void {
    const { omega, slope } = this;
    const half = (omega * interval) / 2;
    const damping = half * (Math.SQRT2 + half);
    this.slope = (slope * (1 - damping) + omega * half * (input + this.input - 2 * this.value)) / (1 + damping);
    this.value += (interval * (slope + this.slope)) / 2;
    this.input = input;
  }
}
