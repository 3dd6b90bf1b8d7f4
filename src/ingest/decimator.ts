import type { Frame } from '../base/units.ts';
import { AXES } from './sample.ts';

/** How many frames the filter extends to each side, which is also its delay. */
const HALF_WIDTH_FRAMES = 3;
/** As a fraction of the frame rate. Movement passes, and frequencies that would alias onto it do not. */
const CUTOFF = 0.42;

/** A sinc under a Hann window. It is symmetric, so it delays no sensor against another. */
function kernel(factor: number): Float64Array {
  const half = HALF_WIDTH_FRAMES * factor;
  const taps = Float64Array.from({ length: 2 * half - 1 }, (_, i) => {
    const x = (i + 1 - half) / factor;
    const sinc = x === 0 ? 1 : Math.sin(2 * Math.PI * CUTOFF * x) / (2 * Math.PI * CUTOFF * x);
    return sinc * (1 + Math.cos((Math.PI * x) / HALF_WIDTH_FRAMES));
  });
  const sum = taps.reduce((a, b) => a + b);
  return taps.map((tap) => tap / sum);
}

/**
 * Low-pass filters a gapless signal sampled at `factor` times the frame rate, and emits the points that fall on frames.
 */
export class Decimator {
  private readonly taps: Float64Array;
  private readonly ring: Float64Array;
  private readonly out = new Float64Array(AXES.length);
  private position = 0;
  private first: number | undefined;
  private newest = 0;

  constructor(
    readonly factor: number,
    private readonly emit: (frame: Frame, values: Float64Array) => void,
  ) {
    this.taps = kernel(factor);
    this.ring = new Float64Array(this.taps.length * AXES.length);
  }

  push(point: number, values: Float64Array): void {
    const { ring, taps, factor, out } = this;
    if (this.first === undefined) for (let i = 0; i < taps.length; i++) ring.set(values, i * AXES.length);
    this.first ??= point;
    this.newest = point;
    ring.set(values, this.position * AXES.length);
    this.position = (this.position + 1) % taps.length;
    const centre = point - (taps.length >> 1);
    if (centre < this.first || centre % factor !== 0) return;
    out.fill(0);
    for (let i = 0; i < taps.length; i++) {
      const at = ((this.position + i) % taps.length) * AXES.length;
      for (let axis = 0; axis < AXES.length; axis++) out[axis] += taps[i] * ring[at + axis];
    }
    this.emit(centre / factor, out);
  }

  /**
   * Emits the frames that were waiting for later points, by repeating the last one. The next push starts a new signal.
   */
  flush(): void {
    if (this.first === undefined) return;
    const at = ((this.position + this.taps.length - 1) % this.taps.length) * AXES.length;
    const last = this.ring.slice(at, at + AXES.length);
    for (let i = 0; i < this.taps.length >> 1; i++) this.push(this.newest + 1, last);
    this.first = undefined;
  }
}
