import type { Point } from '../signals/motion-signals.ts';
import type { Correlator, Spectra } from './correlator.ts';

/** Points are transformed this many at a time, so that each bin is written less often. It is the default step. */
const GROUP = 3;

/** An array for a step's points, each with all its signals. It ends in zeros, up to a whole number of groups. */
export const newStep = (step: number, signals: number): Float64Array =>
  new Float64Array(GROUP * Math.ceil(step / GROUP) * signals);

/**
 * The spectra of several signals over a circular window, kept up to date a step at a time. A step replaces only a few
 * points, so transforming the change is several times as fast as transforming the window again.
 */
export class SlidingSpectra {
  /** For each signal, the transforms of the window and of its newest step. */
  readonly spectra: Spectra;
  /** Each signal's energy in the newest step. */
  readonly energy: Float64Array;
  private readonly window: Float64Array;
  private readonly changes: Float64Array;

  constructor(
    private readonly correlator: Correlator,
    private readonly signals: number,
    private readonly step: number,
  ) {
    this.spectra = correlator.newSpectra(signals);
    this.energy = new Float64Array(signals);
    this.window = new Float64Array(correlator.size * signals);
    this.changes = newStep(step, signals);
  }

  /** Puts a step's points, which end at `last`, into the window. */
  slide(last: Point, points: Float64Array): void {
    const { window, changes, energy, signals, step } = this;
    const mask = this.correlator.size - 1;
    const first = (last - step + 1) & mask;
    for (let signal = 0; signal < signals; signal++) {
      let sum = 0;
      for (let i = 0, from = signal; i < step; i++, from += signals) {
        const at = ((first + i) & mask) * signals + signal;
        changes[from] = points[from] - window[at];
        window[at] = points[from];
        sum += points[from] * points[from];
      }
      energy[signal] = sum;
    }
    for (let i = 0; i < step; i += GROUP) this.addGroup(points, i, first + i);
  }

  /** Adds the three points from the step's `index`, of which the first lies at `position` in the window. */
  private addGroup(points: Float64Array, index: number, position: number): void {
    const { spectra, changes, signals } = this;
    const { size, cosines, sines } = this.correlator;
    const first = index * signals;
    for (let bin = 0, at = 0; 2 * bin <= size; bin++) {
      const cos0 = cosines[(position * bin) & (size - 1)];
      const sin0 = sines[(position * bin) & (size - 1)];
      const cos1 = cosines[((position + 1) * bin) & (size - 1)];
      const sin1 = sines[((position + 1) * bin) & (size - 1)];
      const cos2 = cosines[((position + 2) * bin) & (size - 1)];
      const sin2 = sines[((position + 2) * bin) & (size - 1)];
      for (let i = first; i < first + signals; i++, at += 4) {
        const change0 = changes[i];
        const change1 = changes[i + signals];
        const change2 = changes[i + 2 * signals];
        spectra[at] += change0 * cos0 + change1 * cos1 + change2 * cos2;
        spectra[at + 1] -= change0 * sin0 + change1 * sin1 + change2 * sin2;
        const point0 = points[i];
        const point1 = points[i + signals];
        const point2 = points[i + 2 * signals];
        spectra[at + 2] = (index > 0 ? spectra[at + 2] : 0) + (point0 * cos0 + point1 * cos1 + point2 * cos2);
        spectra[at + 3] = (index > 0 ? spectra[at + 3] : 0) - (point0 * sin0 + point1 * sin1 + point2 * sin2);
      }
    }
  }
}
