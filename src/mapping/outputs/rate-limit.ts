import { type Hertz, INSTANT, type Seconds } from '../../base/units.ts';

/** Selects frames at an average rate, even if the frame rate is not a multiple of that rate. */
export class RateLimit {
  private next: Seconds = -Infinity;

  constructor(private readonly rate: Hertz = Infinity) {}

  isDue(time: Seconds): boolean {
    if (time + INSTANT < this.next) return false;
    const period = 1 / this.rate;
    // After a pause the schedule restarts, instead of catching up.
    this.next = (time - this.next < period ? this.next : time) + period;
    return true;
  }
}
