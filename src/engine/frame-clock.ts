import { type Frame, type Hertz, INSTANT, type Seconds } from '../base/units.ts';

/** Frames go on this long after everything has gone offline, so that notes can end and smoothed values can settle. */
const RUN_ON: Seconds = 10;

export interface ClockListener {
  tick(frame: Frame): void;
  /** The frames before this one will not come. */
  jump(frame: Frame): void;
  /** No frames will come until the next sample. */
  sleep(): void;
}

/** Counts frames from the first sample, and sleeps through long silences so that they cost nothing. */
export class FrameClock {
  lastSample: Seconds = -Infinity;
  private origin: Seconds = Number.NaN;
  private next: Frame = 0;
  private asleep = true;

  /** @param offlineDelay How long after its last sample a sensor is sure to be offline. */
  constructor(
    private rate: Hertz,
    private offlineDelay: Seconds,
    private readonly listener: ClockListener,
  ) {}

  /** When the next frame is due. */
  get due(): Seconds {
    return this.asleep ? Infinity : this.origin + this.next / this.rate;
  }

  /** A time as seconds after the first sample. NaN until there has been one. */
  elapsedAt(time: Seconds): Seconds {
    return time - this.origin;
  }

  /** Notes a sample's time, and returns it as seconds after the first sample. */
  wake(time: Seconds): Seconds {
    if (Number.isNaN(this.origin)) this.origin = time;
    if (time > this.lastSample + this.offlineDelay) this.runTo(time - 2 * INSTANT);
    if (this.asleep) this.jumpTo(time);
    this.asleep = false;
    if (time > this.lastSample) this.lastSample = time;
    return time - this.origin;
  }

  runTo(time: Seconds): void {
    while (this.due <= time) {
      this.listener.tick(this.next++);
      if (this.due <= this.lastSample + this.offlineDelay + RUN_ON) continue;
      this.asleep = true;
      this.listener.sleep();
    }
  }

  /** Continues from the same moment with other settings. */
  retime(rate: Hertz, offlineDelay: Seconds): void {
    this.offlineDelay = offlineDelay;
    if (rate === this.rate) return;
    this.next = Math.ceil((this.next * rate) / this.rate);
    this.rate = rate;
    this.listener.jump(this.next);
  }

  /** The first time from this one on at which there is a frame. */
  onGrid(time: Seconds): Seconds {
    return this.origin + Math.ceil((time - this.origin) * this.rate) / this.rate || time;
  }

  /** Leaves out the frames before a time. */
  jumpTo(time: Seconds): void {
    const frame = Math.ceil((time - this.origin - INSTANT) * this.rate);
    if (!(frame > this.next)) return;
    this.next = frame;
    this.listener.jump(frame);
  }
}
