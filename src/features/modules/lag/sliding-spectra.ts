import type { Point } from '../signals/motion-signals.ts';
import type { Correlator, Spectra } from './correlator.ts';

/**
 * The spectra of several signals over a circular window, kept up to date a step at a time. A step replaces only a few
 * points, so transforming the change is several times as fast as transforming the window again.
 */
export class SlidingSpectra {
  /** For each signal, the transforms of the window and of its newest step. */
  readonly spectra: Spectra;
  /** Each signal's energy in the newest step. */
  readonly energy: Float64Array;
  private readonly windows: Float64Array;
  private readonly changes: Float64Array;

  constructor(
    private readonly correlator: Correlator,
    signals: number,
    step: number,
  ) {
    this.spectra = correlator.newSpectra(signals);
    this.energy = new Float64Array(signals);
    this.windows = new Float64Array(signals * correlator.size);
    this.changes = new Float64Array(step);
  }

  /** Puts one signal's points, which end at `last`, into its window. */
  slide(signal: number, last: Point, points: Float64Array): void {
    const { spectra, windows, changes } = this;
    const { size, cosines, sines } = this.correlator;
    const mask = size - 1;
    const first = (last - points.length + 1) & mask;
    let energy = 0;
    for (let i = 0; i < points.length; i++) {
      const at = signal * size + ((first + i) & mask);
      changes[i] = points[i] - windows[at];
      windows[at] = points[i];
      energy += points[i] * points[i];
    }
    this.energy[signal] = energy;
    for (let bin = 0, at = signal * (2 * size + 4); 2 * bin <= size; bin++, at += 4) {
      let real = spectra[at];
      let imaginary = spectra[at + 1];
      let stepReal = 0;
      let stepImaginary = 0;
      for (let i = 0, angle = (first * bin) & mask; i < points.length; i++, angle = (angle + bin) & mask) {
        real += changes[i] * cosines[angle];
        imaginary -= changes[i] * sines[angle];
        stepReal += points[i] * cosines[angle];
        stepImaginary -= points[i] * sines[angle];
      }
      spectra[at] = real;
      spectra[at + 1] = imaginary;
      spectra[at + 2] = stepReal;
      spectra[at + 3] = stepImaginary;
    }
  }
}
