import { CLIENT_LOAD } from '../base/load-policy.ts';
import type { Milliseconds } from '../base/units.ts';

/** Limits some work to a fraction of a core, so that clients which only watch cannot delay the show. */
export class CpuBudget {
  /** The time at which the budget will have made up for everything spent so far. */
  private repaidAt: Milliseconds = 0;

  constructor(private readonly share: number) {}

  isSpent(now: Milliseconds): boolean {
    return this.repaidAt - now > CLIENT_LOAD.cpuBurstMs / this.share;
  }

  spend(from: Milliseconds, to: Milliseconds): void {
    this.repaidAt = Math.max(this.repaidAt, from) + (to - from) / this.share;
  }
}
