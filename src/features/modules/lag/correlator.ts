import FFT from 'fft.js';

/**
 * Bins 0 to size/2 of the transforms of some real signals and of their tails, which are their newest points. Within a bin the signals follow each
 * other, each as the real and imaginary part of both transforms.
 */
export type Spectra = Float64Array;

/**
 * Sums cross-correlations in the frequency domain, so that a pair costs one inverse transform however many channels
 * it has. A complex transform carries two real signals, so one transform gives two sums.
 */
export class Correlator {
  readonly size: number;
  readonly bins: number;
  private readonly fft: FFT;
  private readonly input: Float64Array;
  /** An input buffer that is all zeros between calls. */
  private readonly circle: Float64Array;
  private readonly output: Float64Array;
  private readonly sums: Spectra;

  /** @param span The length needed so that no lag that is read wraps around onto another. */
  constructor(span: number) {
    this.size = Math.max(4, 2 ** Math.ceil(Math.log2(span)));
    this.bins = this.size / 2 + 1;
    this.fft = new FFT(this.size);
    this.input = new Float64Array(2 * this.size);
    this.circle = new Float64Array(2 * this.size);
    this.output = new Float64Array(2 * this.size);
    this.sums = this.newSpectra();
  }

  newSpectra(channels = 1): Spectra {
    return new Float64Array(4 * this.bins * channels);
  }

  /** Transforms a signal, padded with zeros, as a channel whose tail is the whole signal. */
  transform(signal: Float64Array, into: Spectra): void {
    const { input, output } = this;
    input.fill(0);
    for (let i = 0; i < signal.length; i++) input[2 * i] = signal[i];
    this.fft.transform(output, input);
    for (let i = 0; i < into.length; i++) into[i] = output[2 * (i >> 2) + (i & 1)];
  }

  /**
   * Gives two neighbouring channels new tails. Points keep their positions in a circular buffer, so a signal's transform is just the
   * sum of its last tails': the new one is added, and the oldest taken off.
   * @param tails The two channels' points in turn, of which the first has this `position`.
   * @param oldest Where in `past` the transforms of the oldest tails are. The new ones take their place.
   */
  slide(
    tails: Float64Array,
    position: number,
    into: Spectra,
    channel: number,
    past: Float64Array,
    oldest: number,
  ): void {
    const { circle, output, size } = this;
    const mask = 2 * size - 1;
    for (let i = 0; i < tails.length; i++) circle[(2 * position + i) & mask] = tails[i] / 2;
    this.fft.transform(output, circle);
    for (let i = 0; i < tails.length; i++) circle[(2 * position + i) & mask] = 0;
    const stride = (into.length / this.bins) | 0;
    for (let i = 0, at = 4 * channel, old = oldest; i <= size; i += 2, at += stride, old += 4) {
      const mirror = (2 * size - i) & mask;
      const real = output[i] + output[mirror];
      const imaginary = output[i + 1] - output[mirror + 1];
      const secondReal = output[i + 1] + output[mirror + 1];
      const secondImaginary = output[mirror] - output[i];
      into[at] += real - past[old];
      into[at + 1] += imaginary - past[old + 1];
      into[at + 4] += secondReal - past[old + 2];
      into[at + 5] += secondImaginary - past[old + 3];
      past[old] = into[at + 2] = real;
      past[old + 1] = into[at + 3] = imaginary;
      past[old + 2] = into[at + 6] = secondReal;
      past[old + 3] = into[at + 7] = secondImaginary;
    }
  }

  /**
   * Adds the correlation of a's whole signals with b's tails to the first sum, and that of b's with a's to the second.
   * The first peaks at a positive lag when b comes after a.
   * This is where a large cast spends its time, so each bin's numbers lie together and are read once.
   */
  add(a: Spectra, b: Spectra): void {
    const { sums } = this;
    const stride = (a.length / this.bins) | 0;
    for (let bin = 0, i = 0; bin < sums.length; bin += 4) {
      let real = 0;
      let imaginary = 0;
      let secondReal = 0;
      let secondImaginary = 0;
      for (const end = i + stride; i < end; i += 4) {
        const aReal = a[i];
        const aImaginary = a[i + 1];
        const aTailReal = a[i + 2];
        const aTailImaginary = a[i + 3];
        const bReal = b[i];
        const bImaginary = b[i + 1];
        const bTailReal = b[i + 2];
        const bTailImaginary = b[i + 3];
        real += aReal * bTailReal + aImaginary * bTailImaginary;
        imaginary += aReal * bTailImaginary - aImaginary * bTailReal;
        secondReal += bReal * aTailReal + bImaginary * aTailImaginary;
        secondImaginary += bReal * aTailImaginary - bImaginary * aTailReal;
      }
      sums[bin] += real;
      sums[bin + 1] += imaginary;
      sums[bin + 2] += secondReal;
      sums[bin + 3] += secondImaginary;
    }
  }

  /** Writes the sums at lags from `firstLag` upward, and starts new ones. */
  take(firstCurve: Float64Array, secondCurve?: Float64Array, firstLag = 0): void {
    const { size, input, output, sums } = this;
    for (let i = 0; i <= size; i += 2) {
      const mirror = (2 * size - i) & (2 * size - 1);
      const real = sums[2 * i];
      const imaginary = sums[2 * i + 1];
      const secondReal = sums[2 * i + 2];
      const secondImaginary = sums[2 * i + 3];
      input[mirror] = real + secondImaginary;
      input[mirror + 1] = secondReal - imaginary;
      input[i] = real - secondImaginary;
      input[i + 1] = imaginary + secondReal;
    }
    // The forward transform, read backwards, is the inverse: this spares the library's division of every bin.
    this.fft.transform(output, input);
    const scale = 1 / size;
    for (let i = 0; i < firstCurve.length; i++) {
      const at = 2 * ((size - firstLag - i) & (size - 1));
      firstCurve[i] = scale * output[at];
      if (secondCurve) secondCurve[i] = scale * output[at + 1];
    }
    sums.fill(0);
  }
}
