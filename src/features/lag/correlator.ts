import FFT from 'fft.js';

/** Bins 0 to size/2 of a real signal's transform, as real and imaginary parts in turn. */
export type Spectrum = Float64Array;

/**
 * Sums cross-correlations in the frequency domain, so that a pair costs one inverse transform however many channels
 * it has. A complex transform carries two real signals, so there are two sums for that price.
 */
export class Correlator {
  readonly size: number;
  private readonly fft: FFT;
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private readonly first: Spectrum;
  private readonly second: Spectrum;

  /** @param span With this much room, no lag that is read wraps round onto another. */
  constructor(span: number) {
    this.size = Math.max(4, 2 ** Math.ceil(Math.log2(span)));
    this.fft = new FFT(this.size);
    this.input = new Float64Array(2 * this.size);
    this.output = new Float64Array(2 * this.size);
    this.first = this.newSpectrum();
    this.second = this.newSpectrum();
  }

  newSpectrum(): Spectrum {
    return new Float64Array(this.size + 2);
  }

  /** Transforms a signal, padded with zeros; and, if asked, the same with all before `tailFrom` made zero. */
  transformWithTail(signal: Float64Array, tailFrom: number, whole: Spectrum, tail?: Spectrum): void {
    const { input, output, size } = this;
    for (let i = 0; i < signal.length; i++) {
      input[2 * i] = signal[i];
      input[2 * i + 1] = i < tailFrom ? 0 : signal[i];
    }
    input.fill(0, 2 * signal.length);
    this.fft.transform(output, input);
    for (let i = 0; i <= size; i += 2) {
      const mirror = (2 * size - i) & (2 * size - 1);
      whole[i] = (output[i] + output[mirror]) / 2;
      whole[i + 1] = (output[i + 1] - output[mirror + 1]) / 2;
      if (!tail) continue;
      tail[i] = (output[i + 1] + output[mirror + 1]) / 2;
      tail[i + 1] = (output[mirror] - output[i]) / 2;
    }
  }

  /** Adds the correlation of two signals, which peaks at a positive lag when b comes after a. */
  add(a: Spectrum, b: Spectrum): void {
    const { first } = this;
    for (let i = 0; i < first.length; i += 2) {
      first[i] += a[i] * b[i] + a[i + 1] * b[i + 1];
      first[i + 1] += a[i] * b[i + 1] - a[i + 1] * b[i];
    }
  }

  /** Adds that of a and b to the first sum, and that of c and d to the second. */
  addBoth(a: Spectrum, b: Spectrum, c: Spectrum, d: Spectrum): void {
    const { first, second } = this;
    for (let i = 0, j = 1; j < first.length; i += 2, j += 2) {
      const real = a[i] * b[i] + a[j] * b[j];
      const imaginary = a[i] * b[j] - a[j] * b[i];
      const secondReal = c[i] * d[i] + c[j] * d[j];
      const secondImaginary = c[i] * d[j] - c[j] * d[i];
      first[i] += real;
      first[j] += imaginary;
      second[i] += secondReal;
      second[j] += secondImaginary;
    }
  }

  /** Writes the sums at lags from `firstLag` upward, and starts new ones. */
  takeBoth(firstCurve: Float64Array, secondCurve?: Float64Array, firstLag = 0): void {
    const { size, input, output, first, second } = this;
    for (let i = 0; i <= size; i += 2) {
      const mirror = (2 * size - i) & (2 * size - 1);
      input[mirror] = first[i] + second[i + 1];
      input[mirror + 1] = second[i] - first[i + 1];
      input[i] = first[i] - second[i + 1];
      input[i + 1] = first[i + 1] + second[i];
    }
    // The forward transform, read backwards, is the inverse: this spares the library's division of every bin.
    this.fft.transform(output, input);
    const scale = 1 / size;
    for (let i = 0; i < firstCurve.length; i++) {
      const at = 2 * ((size - firstLag - i) & (size - 1));
      firstCurve[i] = scale * output[at];
      if (secondCurve) secondCurve[i] = scale * output[at + 1];
    }
    first.fill(0);
    second.fill(0);
  }
}
