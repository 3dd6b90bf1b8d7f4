import { type Hertz, type Seconds, smoothing } from '../base/units.ts';
import type { Bus } from './bus.ts';
import { SAMPLE_RATE } from './commands.ts';

/** The time in which the tail falls by 60 dB. */
const DECAY: Seconds = 1.9;
/** Lengths in frames. All are primes, so that echoes do not coincide. */
const DIFFUSERS = [149, 211, 397, 557];
const LINES = [1031, 1327, 1601, 1979, 2371, 2797, 3253, 3803];
const DIFFUSION = 0.62;

const onePole = (frequency: Hertz): number => smoothing(1 / SAMPLE_RATE, 1 / (2 * Math.PI * frequency));
/** Bass is kept out of the reverb, where it would blur, and treble dies sooner, as it does in a hall. */
const LOW_CUT = onePole(220);
const DAMPING = onePole(9000);
const FEEDBACK = LINES.map((length) => 10 ** ((-3 * length) / SAMPLE_RATE / DECAY) / Math.sqrt(LINES.length));
/** Scales the tail to about the power of what was sent. */
const LEVEL = 0.8;
/** After this long without input the tail is far below the last bit of 16, and the reverb stops running. */
const IDLE_FRAMES = 2 * DECAY * SAMPLE_RATE;

/** Every delay is a ring of this length, which is a power of two. The rings are interleaved, and share one position. */
const RING = 4096;
const MASK = RING - 1;

const [D0, D1, D2, D3] = DIFFUSERS;
const [L0, L1, L2, L3, L4, L5, L6, L7] = LINES;
const [F0, F1, F2, F3, F4, F5, F6, F7] = FEEDBACK;

/**
 * A hall reverb: allpass diffusers, then a feedback delay network of eight lines. It can be emptied, for a panic. The
 * lines are written out one by one, because that keeps their values in registers.
 */
export class Reverb {
  private readonly diffusers = new Float32Array(4 * RING);
  private readonly lines = new Float32Array(8 * RING);
  /** The state of each line's low-pass filter. */
  private readonly lows = new Float64Array(8);
  private position = 0;
  private bass = 0;
  private idleFrames = IDLE_FRAMES;

  /** Adds the reverb of the bus's send to its left and right. */
  process(bus: Bus, frames: number): void {
    const wasIdle = this.idleFrames >= IDLE_FRAMES;
    this.idleFrames = bus.send[0] === 0 && bus.send[frames - 1] === 0 ? this.idleFrames + frames : 0;
    if (this.idleFrames >= IDLE_FRAMES) {
      if (!wasIdle) this.clear();
      return;
    }
    this.diffuse(bus.send, frames);
    this.circulate(bus, frames);
    this.position = (this.position + frames) & MASK;
  }

  clear(): void {
    this.diffusers.fill(0);
    this.lines.fill(0);
    this.lows.fill(0);
    this.bass = 0;
    this.idleFrames = IDLE_FRAMES;
  }

  private diffuse(signal: Float32Array, frames: number): void {
    const { diffusers, position } = this;
    let { bass } = this;
    for (let i = 0; i < frames; i++) {
      const now = position + i;
      // The tiny constant keeps the filters out of denormal numbers, which are very slow on some processors.
      bass += LOW_CUT * (signal[i] - bass) + 1e-18;
      const first = allpass(diffusers, 0, now, D0, signal[i] - bass);
      const second = allpass(diffusers, 1, now, D1, first);
      const third = allpass(diffusers, 2, now, D2, second);
      signal[i] = allpass(diffusers, 3, now, D3, third);
    }
    this.bass = bass;
  }

  private circulate({ send, left, right }: Bus, frames: number): void {
    const { lines, lows, position } = this;
    for (let i = 0; i < frames; i++) {
      const now = position + i;
      lows[0] += DAMPING * (lines[8 * ((now - L0) & MASK)] - lows[0]);
      lows[1] += DAMPING * (lines[8 * ((now - L1) & MASK) + 1] - lows[1]);
      lows[2] += DAMPING * (lines[8 * ((now - L2) & MASK) + 2] - lows[2]);
      lows[3] += DAMPING * (lines[8 * ((now - L3) & MASK) + 3] - lows[3]);
      lows[4] += DAMPING * (lines[8 * ((now - L4) & MASK) + 4] - lows[4]);
      lows[5] += DAMPING * (lines[8 * ((now - L5) & MASK) + 5] - lows[5]);
      lows[6] += DAMPING * (lines[8 * ((now - L6) & MASK) + 6] - lows[6]);
      lows[7] += DAMPING * (lines[8 * ((now - L7) & MASK) + 7] - lows[7]);
      const t0 = F0 * lows[0];
      const t1 = F1 * lows[1];
      const t2 = F2 * lows[2];
      const t3 = F3 * lows[3];
      const t4 = F4 * lows[4];
      const t5 = F5 * lows[5];
      const t6 = F6 * lows[6];
      const t7 = F7 * lows[7];
      // Each side hears other lines, so the two are uncorrelated.
      left[i] += LEVEL * (t0 - t3 + t4 - t7);
      right[i] += LEVEL * (t1 - t2 + t5 - t6);
      // A Hadamard matrix feeds every line from all the others.
      const at = 8 * (now & MASK);
      writeHadamard(lines, at, send[i], t0 + t4, t1 + t5, t2 + t6, t3 + t7);
      writeHadamard(lines, at + 4, send[i], t0 - t4, t1 - t5, t2 - t6, t3 - t7);
    }
  }
}

function allpass(rings: Float32Array, ring: number, now: number, delay: number, input: number): number {
  const delayed = rings[4 * ((now - delay) & MASK) + ring];
  const stored = input + DIFFUSION * delayed;
  rings[4 * (now & MASK) + ring] = stored;
  return delayed - DIFFUSION * stored;
}

function writeHadamard(
  into: Float32Array,
  at: number,
  input: number,
  a: number,
  b: number,
  c: number,
  d: number,
): void {
  into[at] = input + (a + b) + (c + d);
  into[at + 1] = input + (a - b) + (c - d);
  into[at + 2] = input + (a + b) - (c + d);
  into[at + 3] = input + (a - b) - (c - d);
}
