import type { DancerPlace } from '../../core/layout.ts';
import { leftOf } from '../../core/placement.ts';
import type { Signals } from '../signals/module.ts';
import { COMPARED, FIRST_HANDED, type MotionSignals, type Point } from '../signals/motion-signals.ts';
import type { Correlator, Spectra } from './correlator.ts';

const ABSENT = -1;

/**
 * A left and a right limb, or one limb that has no side. Its signals are split into a symmetric part, which a mirror
 * leaves as it is, and an antisymmetric part, which a mirror negates. Adding two dancers' products of both parts compares
 * them directly, and subtracting compares them as mirror images. So the mirror needs no further products.
 */
export interface LimbSpectrum {
  /** The left limb's name. */
  name: string;
  /** The sensors' indices, left and then right; or just one. */
  sides: number[];
  symmetric: Spectra;
  antisymmetric: Spectra;
  /** For each side, each signal's energy in the newest step. NaN where there is none. */
  energy: Float64Array;
  /** The transforms of each step that is kept. */
  past: Float64Array;
}

/** Writes one step of a signal into every second element, and returns its energy. */
function read(
  signals: MotionSignals | undefined,
  signal: number,
  first: Point,
  into: Float64Array,
  offset: number,
): number {
  // Without its newest points only half of the curve would be seen, and that half's best peak be a false lag.
  const isThere = signals !== undefined && signals.head >= first && signals.has(signal);
  let energy = isThere ? 0 : Number.NaN;
  for (let i = offset; i < into.length; i += 2) {
    into[i] = isThere ? signals.at(signal, first + (i >> 1)) : 0;
    energy += into[i] * into[i];
  }
  return energy;
}

/** One dancer's recent signals in the frequency domain, made once for all the pairs of a step. */
export class DancerSpectrum {
  readonly limbs: LimbSpectrum[] = [];
  private dancer: DancerPlace | undefined;
  private head: Point = -Infinity;
  /** The newest step of two signals, in turn. */
  private readonly left: Float64Array;
  private readonly right: Float64Array;

  /** @param steps How many steps are kept, and `step` the length of one, in points. */
  constructor(
    private readonly correlator: Correlator,
    private readonly steps: number,
    private readonly step: number,
  ) {
    this.left = new Float64Array(2 * step);
    this.right = new Float64Array(2 * step);
  }

  limb(name: string): LimbSpectrum | undefined {
    for (const part of this.limbs) if (part.name === name) return part;
    return undefined;
  }

  update(point: Point, dancer: DancerPlace, source: Signals): void {
    const { step, steps } = this;
    if (dancer !== this.dancer) this.assignSensors(dancer);
    for (let end = Math.max(this.head + step, point - (steps - 1) * step, step - 1); end <= point; end += step)
      for (const part of this.limbs) this.slide(part, end, source);
    this.head = point;
  }

  private slide({ sides, symmetric, antisymmetric, energy, past }: LimbSpectrum, point: Point, source: Signals): void {
    const { correlator, left, right, step } = this;
    const first = point - step + 1;
    const position = first & (correlator.size - 1);
    const size = 4 * correlator.bins;
    let oldest = (((Math.floor(point / step) % this.steps) * past.length) / this.steps) | 0;
    for (let signal = 0; signal < COMPARED; signal += 2, oldest += sides.length * size) {
      for (let side = 0; side < sides.length; side++) {
        const signals = sides[side] === ABSENT ? undefined : source.sensors.at(sides[side]);
        for (let i = 0; i < 2; i++)
          energy[side * COMPARED + signal + i] = read(signals, signal + i, first, side ? right : left, i);
      }
      const own = signal < FIRST_HANDED ? symmetric : antisymmetric;
      if (sides.length === 1) {
        correlator.slide(left, position, own, signal % FIRST_HANDED, past, oldest);
        continue;
      }
      for (let i = 0; i < left.length; i++) {
        const sum = Math.SQRT1_2 * (left[i] + right[i]);
        right[i] = Math.SQRT1_2 * (left[i] - right[i]);
        left[i] = sum;
      }
      correlator.slide(left, position, own, signal, past, oldest);
      correlator.slide(right, position, own === symmetric ? antisymmetric : symmetric, signal, past, oldest + size);
    }
  }

  private assignSensors(dancer: DancerPlace): void {
    this.dancer = dancer;
    for (const { sides } of this.limbs) sides.fill(ABSENT);
    for (const { limb, index } of dancer.sensors) {
      const left = leftOf(limb);
      const name = left ?? limb;
      (this.limb(name) ?? this.add(name, left !== undefined)).sides[name === limb ? 0 : 1] = index;
    }
    const worn = this.limbs.filter(({ sides }) => sides.some((index) => index !== ABSENT));
    this.limbs.splice(0, this.limbs.length, ...worn);
  }

  private add(name: string, isSided: boolean): LimbSpectrum {
    const sides = isSided ? [ABSENT, ABSENT] : [ABSENT];
    const part = {
      name,
      sides,
      symmetric: this.correlator.newSpectra(isSided ? COMPARED : FIRST_HANDED),
      antisymmetric: this.correlator.newSpectra(isSided ? COMPARED : COMPARED - FIRST_HANDED),
      energy: new Float64Array(sides.length * COMPARED),
      past: new Float64Array(this.steps * sides.length * COMPARED * 2 * this.correlator.bins),
    };
    this.limbs.push(part);
    return part;
  }
}
