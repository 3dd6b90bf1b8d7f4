import FFT from 'fft.js';

/** Bins 0 to size/2 of a real signal's transform, as real and imaginary parts in turn. */
export type Spectrum = Float64Array;

/** Sums cross-correlations in the frequency domain, so that a pair costs one inverse transform however many channels it has. */
export class Correlator {
  readonly size: number;
  private readonly fft: FFT;
  private readonly signal: Float64Array;
  private readonly sum: Float64Array;
  private readonly scratch: Float64Array;

  /** @param span The signal's length plus the longest lag: with that much room, no lag wraps round onto another. */
  constructor(span: number) {
    this.size = Math.max(4, 2 ** Math.ceil(Math.log2(span)));
    this.fft = new FFT(this.size);
    this.signal = new Float64Array(this.size);
    this.sum = new Float64Array(2 * this.size);
    this.scratch = new Float64Array(2 * this.size);
  }

  newSpectrum(): Spectrum {
    return new Float64Array(this.size + 2);
  }

  /** Transforms a signal, padded with zeros. */
  transform(signal: Float64Array, into: Spectrum): void {
    this.signal.set(signal);
    this.signal.fill(0, signal.length);
    this.fft.realTransform(this.scratch, this.signal);
    for (let i = 0; i < into.length; i++) into[i] = this.scratch[i];
  }

  /** Adds the correlation of two signals, which peaks at a positive lag when b comes after a. */
  add(a: Spectrum, b: Spectrum): void {
    const { sum } = this;
    for (let i = 0; i < a.length; i += 2) {
      sum[i] += a[i] * b[i] + a[i + 1] * b[i + 1];
      sum[i + 1] += a[i] * b[i + 1] - a[i + 1] * b[i];
    }
  }

  /** Writes the sum, times `gain`, at lags from `firstLag` upward, and starts a new one. */
  take(curve: Float64Array, firstLag: number, gain: number): void {
    const { size, scratch, sum } = this;
    this.fft.completeSpectrum(sum);
    this.fft.inverseTransform(scratch, sum);
    for (let i = 0; i < curve.length; i++) curve[i] = gain * scratch[2 * ((firstLag + i + size) & (size - 1))];
    sum.fill(0);
  }
}
