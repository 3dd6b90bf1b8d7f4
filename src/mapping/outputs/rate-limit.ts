import { type Hertz, INSTANT, type Seconds } from '../../base/units.ts';

/** Picks frames so that they come at a rate on average, also where the frame rate is no multiple of it. */
export class RateLimit {
  private next: Seconds = -Infinity;

  constructor(private readonly rate: Hertz = Infinity) {}

  isDue(time: Seconds): boolean {
    if (time + INSTANT < this.next) return false;
    const period = 1 / this.rate;
    // After a pause it starts afresh, and does not make up for what it missed.
    this.next = (time - this.next < period ? this.next : time) + period;
    return true;
  }
}
