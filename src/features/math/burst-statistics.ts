import type { Hertz } from '../../base/units.ts';

/** The poles of a tenth-order Bessel low-pass, as frequency (over that of -3 dB) and Q for each pair. */
const BESSEL = [
  [1.94270419, 0.50391273],
  [1.98055311, 0.53755215],
  [2.06220732, 0.62047016],
  [2.20375263, 0.80979096],
  [2.45062684, 1.41530887],
];

const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** In place, starting as if the first value had always been there. */
function lowPass(values: Float64Array, cutoff: Hertz, rate: Hertz): void {
  for (const [frequency, q] of BESSEL) {
    const k = frequency * Math.tan((Math.PI * cutoff) / rate);
    const norm = 1 / (1 + k / q + k * k);
    const [b, a1, a2] = [k * k * norm, 2 * (k * k - 1) * norm, (1 - k / q + k * k) * norm];
    let [x1, x2, y1, y2] = [values[0], values[0], values[0], values[0]];
    for (let i = 0; i < values.length; i++) {
      const y = b * (values[i] + 2 * x1 + x2) - a1 * y1 - a2 * y2;
      [x2, x1, y2, y1] = [x1, values[i], y1, y];
      values[i] = y;
    }
  }
}

/** What is left once the low-pass has been run forwards and backwards, over the burst between its mirror images. */
function highPassed(values: Float64Array, cutoff: Hertz, rate: Hertz): Float64Array {
  const mirror = values.toReversed();
  const low = Float64Array.from([...mirror, ...values, ...mirror]);
  lowPass(low, cutoff, rate);
  lowPass(low.reverse(), cutoff, rate);
  return values.map((value, i) => value - low[2 * values.length - 1 - i]);
}

/** The size of each term of the DFT, over N, up to half the rate. Bursts have any length, which rules out a radix-2 FFT. */
function spectrum(values: Float64Array): number[] {
  const { length } = values;
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => values.map((_, k) => wave((2 * Math.PI * k) / length)));
  return Array.from({ length: (length >> 1) + 1 }, (_, n) => {
    let [real, imaginary] = [0, 0];
    for (let k = 0; k < length; k++) {
      real += values[k] * cos[(n * k) % length];
      imaginary += values[k] * sin[(n * k) % length];
    }
    return Math.hypot(real, imaginary) / length;
  });
}

/** One axis of one burst, as e-obs defines its statistics. Term n of `dft` is at n * rate / N hertz. */
export function describeBurst(
  values: Float64Array,
  rate: Hertz,
  cutoff: Hertz,
): { mean: number; deviation: number; dft: number[] } {
  const high = highPassed(values, Math.min(cutoff, 0.45 * rate), rate);
  const centre = meanOf(high);
  return {
    mean: meanOf(values),
    deviation: Math.sqrt(meanOf(high.map((value) => (value - centre) ** 2))),
    dft: spectrum(values),
  };
}
