import type { DancerPlace } from '../../core/layout.ts';
import { COMPARED, HANDED, type Outlines, type Point } from '../../core/outlines.ts';
import { leftOf } from '../../core/placement.ts';
import type { Track } from '../../core/track.ts';
import type { Correlator, Spectra } from './correlator.ts';

const ABSENT = -1;

/**
 * A left and a right limb, or one that has no side. Its outlines are split into what a mirror keeps and what it turns
 * round. Two dancers' products of the two, added, compare them straight; subtracted, as mirror images. So the mirror
 * costs no further products.
 */
export interface Part {
  /** The left limb's. */
  name: string;
  /** The sensors' indices, left and then right; or just one. */
  sides: number[];
  kept: Spectra;
  turned: Spectra;
  /** For each side, each outline's energy in the newest step. NaN where there is none. */
  energy: Float64Array;
  /** The transforms of each step that is kept. */
  past: Float64Array;
}

/** Writes a step of an outline into every other place, and returns its energy. */
function read(
  outlines: Outlines | undefined,
  outline: number,
  first: Point,
  into: Float64Array,
  offset: number,
): number {
  // Without its newest points only half of the curve would be seen, and that half's best peak be a false lag.
  const isThere = outlines !== undefined && outlines.head >= first && outlines.has(outline);
  let energy = isThere ? 0 : Number.NaN;
  for (let i = offset; i < into.length; i += 2) {
    into[i] = isThere ? outlines.at(outline, first + (i >> 1)) : 0;
    energy += into[i] * into[i];
  }
  return energy;
}

/** One dancer's recent outlines in the frequency domain, made once for all the links of a step. */
export class Figure {
  readonly parts: Part[] = [];
  private dancer: DancerPlace | undefined;
  private head: Point = -Infinity;
  /** The newest step of two outlines, in turn. */
  private readonly left: Float64Array;
  private readonly right: Float64Array;

  /** @param steps How many are kept, and `step` the length of one, in points. */
  constructor(
    private readonly correlator: Correlator,
    private readonly steps: number,
    private readonly step: number,
  ) {
    this.left = new Float64Array(2 * step);
    this.right = new Float64Array(2 * step);
  }

  part(name: string): Part | undefined {
    for (const part of this.parts) if (part.name === name) return part;
    return undefined;
  }

  update(point: Point, dancer: DancerPlace, tracks: readonly Track[]): void {
    const { step, steps } = this;
    if (dancer !== this.dancer) this.dress(dancer);
    for (let end = Math.max(this.head + step, point - (steps - 1) * step, step - 1); end <= point; end += step)
      for (const part of this.parts) this.slide(part, end, tracks);
    this.head = point;
  }

  private slide({ sides, kept, turned, energy, past }: Part, point: Point, tracks: readonly Track[]): void {
    const { correlator, left, right, step } = this;
    const first = point - step + 1;
    const position = first & (correlator.size - 1);
    const size = 4 * correlator.bins;
    let oldest = (((Math.floor(point / step) % this.steps) * past.length) / this.steps) | 0;
    for (let outline = 0; outline < COMPARED; outline += 2, oldest += sides.length * size) {
      for (let side = 0; side < sides.length; side++) {
        const outlines = sides[side] === ABSENT ? undefined : tracks[sides[side]].outlines;
        for (let i = 0; i < 2; i++)
          energy[side * COMPARED + outline + i] = read(outlines, outline + i, first, side ? right : left, i);
      }
      const own = outline < HANDED ? kept : turned;
      if (sides.length === 1) {
        correlator.slide(left, position, own, outline % HANDED, past, oldest);
        continue;
      }
      for (let i = 0; i < left.length; i++) {
        const sum = Math.SQRT1_2 * (left[i] + right[i]);
        right[i] = Math.SQRT1_2 * (left[i] - right[i]);
        left[i] = sum;
      }
      correlator.slide(left, position, own, outline, past, oldest);
      correlator.slide(right, position, own === kept ? turned : kept, outline, past, oldest + size);
    }
  }

  private dress(dancer: DancerPlace): void {
    this.dancer = dancer;
    for (const { sides } of this.parts) sides.fill(ABSENT);
    for (const { limb, index } of dancer.sensors) {
      const left = leftOf(limb);
      const name = left ?? limb;
      (this.part(name) ?? this.add(name, left !== undefined)).sides[name === limb ? 0 : 1] = index;
    }
    const worn = this.parts.filter(({ sides }) => sides.some((index) => index !== ABSENT));
    this.parts.splice(0, this.parts.length, ...worn);
  }

  private add(name: string, isSided: boolean): Part {
    const sides = isSided ? [ABSENT, ABSENT] : [ABSENT];
    const part = {
      name,
      sides,
      kept: this.correlator.newSpectra(isSided ? COMPARED : HANDED),
      turned: this.correlator.newSpectra(isSided ? COMPARED : COMPARED - HANDED),
      energy: new Float64Array(sides.length * COMPARED),
      past: new Float64Array(this.steps * sides.length * COMPARED * 2 * this.correlator.bins),
    };
    this.parts.push(part);
    return part;
  }
}
