import { type Seconds, smoothing } from '../base/units.ts';
import { BLOCK, SAMPLE_RATE } from './commands.ts';

/** The time constant with which gain, pan, pitch and cutoff follow a change. */
const GLIDE: Seconds = 0.015;

/** A block of stereo audio that voices add to, with the mono signal that they send to the reverb. */
export class Bus {
  readonly left = new Float32Array(BLOCK);
  readonly right = new Float32Array(BLOCK);
  readonly send = new Float32Array(BLOCK);

  clear(): void {
    this.left.fill(0);
    this.right.fill(0);
    this.send.fill(0);
  }
}

/** A value that follows its target smoothly. Within a block it goes in a straight line from `from` to `value`. */
export class Glide {
  from: number;
  value: number;

  constructor(public target: number) {
    this.from = this.value = target;
  }

  advance(frames: number): void {
    const gap = this.target - this.value;
    this.from = this.value;
    this.value = Math.abs(gap) < 1e-5 ? this.target : this.value + gap * smoothing(frames / SAMPLE_RATE, GLIDE);
  }
}

/** A level that goes to its target in a straight line and in a given time, as a fade does. */
export class Ramp {
  from: number;
  target: number;
  private slope = 0;

  constructor(public value: number) {
    this.from = this.target = value;
  }

  get isSilent(): boolean {
    return this.target === 0 && this.value === 0;
  }

  /** @param duration The time that the whole way from 0 to 1 would take. */
  moveTo(target: number, duration: Seconds): void {
    this.target = target;
    this.slope = 1 / (duration * SAMPLE_RATE);
  }

  advance(frames: number): void {
    const gap = this.target - this.value;
    const step = this.slope * frames;
    this.from = this.value;
    this.value = Math.abs(gap) <= step ? this.target : this.value + Math.sign(gap) * step;
  }
}
