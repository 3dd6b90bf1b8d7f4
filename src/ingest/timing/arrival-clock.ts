import type { Seconds } from '../../base/units.ts';

/** A sample later than this follows a pause, and was not just delayed. */
const PAUSE: Seconds = 0.25;
const PULL = 0.05;
const INTERVALS = 200;
const LEAST_STEP: Seconds = 1e-4;

/**
 * Assigns times for a sender that has no clock. Wi-Fi delivers in bursts, so samples are spread at the sender's mean
 * rate.
 */
export class ArrivalClock {
  private time: Seconds = -Infinity;
  private arrival: Seconds = -Infinity;
  private period: Seconds = 0;
  private intervals = 0;

  timeOf(arrival: Seconds): Seconds {
    if (arrival - this.arrival < PAUSE + this.period) {
      this.intervals = Math.min(this.intervals + 1, INTERVALS);
      this.period += (arrival - this.arrival - this.period) / this.intervals;
    }
    const expected = this.time + this.period;
    const time = arrival - expected > PAUSE ? arrival : Math.min(arrival, expected + PULL * (arrival - expected));
    this.arrival = arrival;
    this.time = Math.max(time, this.time + LEAST_STEP);
    return this.time;
  }
}
