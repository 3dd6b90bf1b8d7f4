import { clamp, type Seconds } from '../base/units.ts';
import { SAMPLE_RATE } from './commands.ts';

/** The estimate is the median of this many readings of the show's clock, which is about two seconds of them. */
const READINGS = 41;
/** An error is corrected with this time constant, by playing at most 0.3% (5 cents) faster or slower. */
const SETTLING: Seconds = 3;
const MAX_SLEW = 0.003;
/** A larger error, as after a dropout of the audio device, is corrected at once. */
const JUMP: Seconds = 0.012;
/** Until there are this many readings, the estimate is followed at once, because the first may have come late. */
const FIRST_READINGS = 8;

/**
 * The show time of the audio that is being rendered. An audio device's clock runs up to 0.01% fast or slow, which is
 * 60 ms in ten minutes, so backing tracks and loops follow this time and do not count frames.
 */
export class Timeline {
  /** The show time of the next frame. It is NaN until the clock has been read. */
  now: Seconds = Number.NaN;
  /** The show time that passes in each frame of the present block. */
  step: Seconds = 1 / SAMPLE_RATE;
  private speed = 1;
  /** The show time by the audio clock alone, without corrections. */
  private uncorrected: Seconds = 0;
  private readonly offsets = new Float64Array(READINGS);
  private readonly sorted = new Float64Array(READINGS);
  private count = 0;
  private offset: Seconds = Number.NaN;

  reset(): void {
    this.count = 0;
    this.now = this.offset = Number.NaN;
  }

  /** Takes a reading of the show's clock, which was delayed by a varying time on its way here. */
  read(time: Seconds, speed: number): void {
    if (speed !== this.speed) this.count = 0;
    this.speed = speed;
    this.offsets[this.count++ % READINGS] = time - this.uncorrected;
    const known = Math.min(this.count, READINGS);
    this.sorted.set(this.offsets);
    this.offset = this.sorted.fill(Infinity, known).sort()[known >> 1];
    if (this.count <= FIRST_READINGS || Math.abs(this.error) > JUMP * speed) this.now = this.uncorrected + this.offset;
    this.steer();
  }

  advance(frames: number): void {
    this.uncorrected += (frames * this.speed) / SAMPLE_RATE;
    this.now += frames * this.step;
    this.steer();
  }

  private get error(): Seconds {
    return this.uncorrected + this.offset - this.now;
  }

  private steer(): void {
    const slew = clamp(this.error / this.speed / SETTLING || 0, -MAX_SLEW, MAX_SLEW);
    this.step = (this.speed * (1 + slew)) / SAMPLE_RATE;
  }
}
