import { CLIENT_LOAD } from '../base/load-policy.ts';
import type { Milliseconds } from '../base/units.ts';

/** A share of the processor's time, so that what is only watching cannot crowd out the show. */
export class Allowance {
  /** When all that has been spent will have been earned. */
  private repaidAt: Milliseconds = 0;

  constructor(private readonly share: number) {}

  isSpent(now: Milliseconds): boolean {
    return this.repaidAt - now > CLIENT_LOAD.cpuBurstMs / this.share;
  }

  spend(from: Milliseconds, to: Milliseconds): void {
    this.repaidAt = Math.max(this.repaidAt, from) + (to - from) / this.share;
  }
}
