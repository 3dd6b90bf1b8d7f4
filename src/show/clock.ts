import type { Seconds } from '../base/units.ts';

/** The show clock, which runs faster or slower than real time when a replay does, and the timer that drives the show. */
export class ShowClock {
  private offset: Seconds = 0;
  private timer: NodeJS.Timeout | undefined;
  private due: Seconds = Infinity;

  /** @param speed Seconds on this clock for each real second. */
  constructor(
    public speed: number,
    private readonly wake: () => void,
  ) {}

  now(): Seconds {
    return this.offset + (performance.now() / 1000) * this.speed;
  }

  /** Changes the speed without a jump in time. */
  setSpeed(speed: number): void {
    this.offset += ((this.speed - speed) * performance.now()) / 1000;
    this.speed = speed;
  }

  /** Makes sure that the callback runs no later than this time. */
  wakeBy(due: Seconds): void {
    if (due >= this.due) return;
    clearTimeout(this.timer);
    this.due = due;
    // At most an hour, as timers overflow after 24 days.
    this.timer = setTimeout(this.onTimer, Math.min(Math.ceil(((due - this.now()) / this.speed) * 1000), 3_600_000));
  }

  stop(): void {
    clearTimeout(this.timer);
    this.due = Infinity;
  }

  private readonly onTimer = (): void => {
    this.due = Infinity;
    this.wake();
  };
}
