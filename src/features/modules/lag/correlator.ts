import FFT from 'fft.js';

/**
 * Bins 0 to size/2 of the transforms of a real signal and of its tail, which is its newest part. Each bin has four
 * numbers: the real and imaginary parts of both. An array may hold several channels, side by side in each bin.
 */
export type Spectra = Float64Array;

const FIRST_CHANNEL = Int32Array.of(0);

/**
 * Sums cross-correlations in the frequency domain, so that a pair costs one inverse transform however many channels
 * it has. A complex transform carries two real signals, so one transform gives two sums.
 */
export class Correlator {
  readonly size: number;
  /** For each of the `size` angles around a circle. */
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
  /** The length of one channel's spectra. */
  private readonly stride: number;
  private readonly fft: FFT;
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private readonly sums: Spectra;

  /** @param span The length needed so that no lag that is read wraps around onto another. */
  constructor(span: number) {
    this.size = Math.max(4, 2 ** Math.ceil(Math.log2(span)));
    this.stride = 4 * (this.size / 2 + 1);
    const angles = Float64Array.from({ length: this.size }, (_, i) => (2 * Math.PI * i) / this.size);
    this.cosines = angles.map(Math.cos);
    this.sines = angles.map(Math.sin);
    this.fft = new FFT(this.size);
    this.input = new Float64Array(2 * this.size);
    this.output = new Float64Array(2 * this.size);
    this.sums = this.newSpectra();
  }

  newSpectra(channels = 1): Spectra {
    return new Float64Array(this.stride * channels);
  }

  /** Transforms a signal, padded with zeros. The whole of it counts as its tail. */
  transform(signal: Float64Array, into: Spectra): void {
    const { input, output, size } = this;
    input.fill(0);
    for (let i = 0; i < signal.length; i++) input[2 * i] = signal[i];
    this.fft.transform(output, input);
    for (let i = 0; i <= size; i += 2) {
      into[2 * i] = into[2 * i + 2] = output[i];
      into[2 * i + 1] = into[2 * i + 3] = output[i + 1];
    }
  }

  /**
   * Adds the correlation of a's whole signal with b's tail to the first sum, and that of b's with a's to the second.
   * The first peaks at a positive lag when b comes after a. This is where a large cast spends its time.
   * @param channels The first `count` of these are added. Both spectra must hold equally many.
   */
  add(a: Spectra, b: Spectra, channels: Int32Array = FIRST_CHANNEL, count = 1, gain = 1): void {
    const { sums, stride } = this;
    const width = (a.length / stride) | 0;
    for (let bin = 0; bin < stride; bin += 4) {
      let firstReal = 0;
      let firstImaginary = 0;
      let secondReal = 0;
      let secondImaginary = 0;
      for (let n = 0; n < count; n++) {
        const i = (bin * width + 4 * channels[n]) | 0;
        const aReal = a[i];
        const aImaginary = a[i + 1];
        const bTailReal = b[i + 2];
        const bTailImaginary = b[i + 3];
        firstReal += aReal * bTailReal + aImaginary * bTailImaginary;
        firstImaginary += aReal * bTailImaginary - aImaginary * bTailReal;
        const bReal = b[i];
        const bImaginary = b[i + 1];
        const aTailReal = a[i + 2];
        const aTailImaginary = a[i + 3];
        secondReal += bReal * aTailReal + bImaginary * aTailImaginary;
        secondImaginary += bReal * aTailImaginary - bImaginary * aTailReal;
      }
      sums[bin] += gain * firstReal;
      sums[bin + 1] += gain * firstImaginary;
      sums[bin + 2] += gain * secondReal;
      sums[bin + 3] += gain * secondImaginary;
    }
  }

  /** Writes the sums at lags from `firstLag` upward, and starts new ones. */
  take(firstCurve: Float64Array, secondCurve?: Float64Array, firstLag = 0): void {
    const { size, input, output, sums } = this;
    for (let i = 0; i <= size; i += 2) {
      const opposite = (2 * size - i) & (2 * size - 1);
      const real = sums[2 * i];
      const imaginary = sums[2 * i + 1];
      const secondReal = sums[2 * i + 2];
      const secondImaginary = sums[2 * i + 3];
      input[opposite] = real + secondImaginary;
      input[opposite + 1] = secondReal - imaginary;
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
