import { type Hertz, type Seconds, smoothing } from '../base/units.ts';
import type { Bus } from './bus.ts';
import { BLOCK, SAMPLE_RATE } from './commands.ts';

/** The time in which the tail falls by 60 dB. */
const DECAY: Seconds = 1.9;
/** Lengths in frames. All are primes, so that echoes do not coincide, and longer than a block. */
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

class DelayLine {
  readonly data: Float32Array;
  index = 0;
  /** The state of its low-pass filter. */
  low = 0;

  constructor(length: number) {
    this.data = new Float32Array(length);
  }
}

/** A hall reverb: allpass diffusers, then a feedback delay network of eight lines. It can be emptied, for a panic. */
export class Reverb {
  private readonly diffusers = DIFFUSERS.map((length) => new DelayLine(length));
  private readonly lines = LINES.map((length) => new DelayLine(length));
  private readonly taps = LINES.map(() => new Float32Array(BLOCK));
  private bass = 0;
  private idleFrames = IDLE_FRAMES;

  /** Adds the reverb of the bus's send to its left and right. */
  process({ send, left, right }: Bus, frames: number): void {
    const wasIdle = this.idleFrames >= IDLE_FRAMES;
    this.idleFrames = send[0] === 0 && send[frames - 1] === 0 ? this.idleFrames + frames : 0;
    if (this.idleFrames >= IDLE_FRAMES) {
      if (!wasIdle) this.clear();
      return;
    }
    this.diffuse(send, frames);
    const { lines, taps } = this;
    for (let line = 0; line < lines.length; line++) this.readLine(lines[line], taps[line], FEEDBACK[line], frames);
    // Each side hears other lines, so the two are uncorrelated.
    for (let i = 0; i < frames; i++) {
      left[i] += LEVEL * (taps[0][i] - taps[3][i] + taps[4][i] - taps[7][i]);
      right[i] += LEVEL * (taps[1][i] - taps[2][i] + taps[5][i] - taps[6][i]);
    }
    this.mixTaps(frames);
    for (let line = 0; line < lines.length; line++) this.writeLine(lines[line], taps[line], send, frames);
  }

  clear(): void {
    for (const line of this.diffusers) line.data.fill(0);
    for (const line of this.lines) {
      line.data.fill(0);
      line.low = 0;
    }
    this.bass = 0;
    this.idleFrames = IDLE_FRAMES;
  }

  private diffuse(signal: Float32Array, frames: number): void {
    let { bass } = this;
    for (let i = 0; i < frames; i++) {
      // The tiny constant keeps the filters out of denormal numbers, which are very slow on some processors.
      bass += LOW_CUT * (signal[i] - bass) + 1e-18;
      signal[i] -= bass;
    }
    this.bass = bass;
    for (const diffuser of this.diffusers) {
      const { data } = diffuser;
      let { index } = diffuser;
      for (let i = 0; i < frames; i++) {
        const stored = signal[i] + DIFFUSION * data[index];
        signal[i] = data[index] - DIFFUSION * stored;
        data[index] = stored;
        if (++index === data.length) index = 0;
      }
      diffuser.index = index;
    }
  }

  private readLine(line: DelayLine, tap: Float32Array, feedback: number, frames: number): void {
    const { data } = line;
    let { index, low } = line;
    for (let i = 0; i < frames; i++) {
      low += DAMPING * (data[index] - low);
      tap[i] = feedback * low;
      if (++index === data.length) index = 0;
    }
    line.low = low;
  }

  /** Multiplies the taps by a Hadamard matrix, which feeds every line from all the others. */
  private mixTaps(frames: number): void {
    const { taps } = this;
    for (let span = 1; span < taps.length; span *= 2)
      for (let line = 0; line < taps.length; line++) {
        if (line & span) continue;
        const first = taps[line];
        const second = taps[line + span];
        for (let i = 0; i < frames; i++) {
          const sum = first[i] + second[i];
          second[i] = first[i] - second[i];
          first[i] = sum;
        }
      }
  }

  private writeLine(line: DelayLine, tap: Float32Array, input: Float32Array, frames: number): void {
    const { data } = line;
    let { index } = line;
    for (let i = 0; i < frames; i++) {
      data[index] = tap[i] + input[i];
      if (++index === data.length) index = 0;
    }
    line.index = index;
  }
}
