import type { Sound } from '../assets.ts';

const TAPS = 16;
/** The taps before the frame at which the sound is read. */
const BEFORE = TAPS / 2 - 1;
const PHASES = 1024;
const FULL_SCALE = 32_768;

/** A sinc under a Blackman window, for each fraction of a frame. At a whole frame it copies the file exactly. */
const KERNEL = Float32Array.from({ length: (PHASES + 1) * TAPS }, (_, index) => {
  const x = Math.PI * ((index % TAPS) - BEFORE - Math.floor(index / TAPS) / PHASES);
  const window = 0.42 + 0.5 * Math.cos((2 * x) / TAPS) + 0.08 * Math.cos((4 * x) / TAPS);
  return (x === 0 ? 1 : (window * Math.sin(x)) / x) / FULL_SCALE;
});

/** A place in a sound, which moves on as the sound is read. */
export class Playhead {
  /**
   * @param position In frames of the sound.
   * @param wraps Whether the sound repeats. Otherwise there is silence before and after it.
   */
  constructor(
    readonly sound: Sound,
    public position: number,
    private readonly wraps: boolean,
  ) {}

  get hasEnded(): boolean {
    return !this.wraps && this.position >= this.sound.frames;
  }

  skip(distance: number): void {
    this.position += distance;
    if (this.wraps && this.position >= this.sound.frames) this.position %= this.sound.frames;
  }

  /**
   * Writes frames of the sound. A mono sound is written to both sides.
   * @param step The sound's frames for each frame written.
   */
  read(left: Float32Array, right: Float32Array, frames: number, step: number): void {
    const { data, channels, frames: length } = this.sound;
    for (let i = 0; i < frames; i++) {
      const position = this.position + i * step;
      const whole = Math.floor(position);
      const kernel = Math.round((position - whole) * PHASES) * TAPS;
      const first = whole - BEFORE;
      let sumLeft = 0;
      let sumRight = 0;
      if (first < 0 || first + TAPS > length) {
        sumLeft = this.readAcrossEnd(first, kernel, 0);
        sumRight = this.readAcrossEnd(first, kernel, channels - 1);
      } else if (channels === 1) {
        for (let tap = 0; tap < TAPS; tap++) sumLeft += KERNEL[kernel + tap] * data[first + tap];
        sumRight = sumLeft;
      } else
        for (let tap = 0, at = 2 * first; tap < TAPS; tap++, at += 2) {
          sumLeft += KERNEL[kernel + tap] * data[at];
          sumRight += KERNEL[kernel + tap] * data[at + 1];
        }
      left[i] = sumLeft;
      right[i] = sumRight;
    }
    this.skip(frames * step);
  }

  private readAcrossEnd(first: number, kernel: number, channel: number): number {
    const { data, channels, frames: length } = this.sound;
    let sum = 0;
    for (let tap = 0; tap < TAPS; tap++) {
      const frame = this.wraps ? (((first + tap) % length) + length) % length : first + tap;
      if (frame >= 0 && frame < length) sum += KERNEL[kernel + tap] * data[frame * channels + channel];
    }
    return sum;
  }
}
