import { leftOf } from '../../core/placement.ts';
import type { DancerPlace } from '../../module.ts';
import type { Signals } from '../signals/module.ts';
import type { MotionSignals, Point } from '../signals/motion-signals.ts';
import type { Correlator } from './correlator.ts';
import { newStep, SlidingSpectra } from './sliding-spectra.ts';

/**
 * One limb, or a left and a right one. A mirror keeps the sum of the two and negates their difference. So the same
 * products compare two dancers both directly and as mirror images, with only their signs changed.
 */
export interface BodyPart {
  /** The limb's name, or that of the matching left limb. */
  name: string;
  /** The sensors' indices, with the left one first. */
  sensors: number[];
  /** For a single sensor: -1 if it is on the right, and otherwise 1. */
  side: number;
  sum: SlidingSpectra;
  /** Left less right. It is absent for a single sensor. */
  difference?: SlidingSpectra;
  /** The newest point in the spectra. */
  head: Point;
}

/** One dancer's recent signals in the frequency domain, made once for all the pairs of a step. */
export class DancerSpectrum {
  parts: BodyPart[] = [];
  private dancer: DancerPlace | undefined;
  /** For each of the dancer's sensors, whether it is in `parts`. */
  private readonly isUsed: boolean[] = [];
  /** How many signals are transformed, and a step of them for each side. */
  private count = 0;
  private left: Float64Array = new Float64Array(0);
  private right: Float64Array = new Float64Array(0);

  /** @param step How many points each update adds. */
  constructor(
    private readonly correlator: Correlator,
    private readonly step: number,
  ) {}

  part(name: string): BodyPart | undefined {
    for (const part of this.parts) if (part.name === name) return part;
    return undefined;
  }

  /** Transforms the first `count` signals of each part, up to a point. */
  update(point: Point, dancer: DancerPlace, source: Signals, count: number): void {
    const { step } = this;
    const { size } = this.correlator;
    let hasChanged = dancer !== this.dancer || count !== this.count;
    if (count !== this.count) this.setCount(count);
    for (let i = 0; i < dancer.sensors.length; i++) {
      // A sensor that has stopped sending is left out, so that the dancer is compared on the others.
      const isUsed = source.sensors.of(dancer.sensors[i]).head > point - size;
      hasChanged ||= isUsed !== this.isUsed[i];
      this.isUsed[i] = isUsed;
    }
    if (hasChanged) this.findParts(dancer);
    for (const part of this.parts) {
      const left = source.sensors.at(part.sensors[0]);
      const right = part.difference && source.sensors.at(part.sensors[1]);
      // Without the newest points only half of the curve would be seen, and that half's best peak would be a false lag.
      if (Math.max(left.head, right?.head ?? -Infinity) <= point - step) {
        part.sum.energy.fill(Number.NaN);
        part.difference?.energy.fill(Number.NaN);
        continue;
      }
      // After a step has been missed, the whole window is filled again.
      const steps = part.head === point - step ? 1 : Math.ceil(size / step);
      for (let back = steps - 1; back >= 0; back--) this.slide(part, left, right, point - back * step);
      part.head = point;
    }
  }

  /** A signal that the part's sensors lack gets an energy of NaN. */
  private slide(part: BodyPart, ofLeft: MotionSignals, ofRight: MotionSignals | undefined, point: Point): void {
    const { left, right } = this;
    const { sum, difference } = part;
    ofLeft.copyPoints(point, this.step, this.count, left);
    if (difference && ofRight) {
      ofRight.copyPoints(point, this.step, this.count, right);
      for (let i = 0; i < left.length; i++) {
        const both = Math.SQRT1_2 * (left[i] + right[i]);
        right[i] = Math.SQRT1_2 * (left[i] - right[i]);
        left[i] = both;
      }
      difference.slide(point, right);
    }
    sum.slide(point, left);
    for (let signal = 0; signal < this.count; signal++) {
      if (ofLeft.has(signal) || ofRight?.has(signal)) continue;
      sum.energy[signal] = Number.NaN;
      if (difference) difference.energy[signal] = Number.NaN;
    }
  }

  private setCount(count: number): void {
    this.count = count;
    this.left = newStep(this.step, count);
    this.right = newStep(this.step, count);
    this.parts = [];
  }

  private findParts(dancer: DancerPlace): void {
    const before = this.parts;
    this.dancer = dancer;
    this.parts = [];
    for (const { limb, index } of dancer.sensors.filter((_, i) => this.isUsed[i])) {
      const name = leftOf(limb) ?? limb;
      const side = name === limb ? 1 : -1;
      const opposite = this.part(name);
      const old = before.find((part) => part.name === name);
      if (opposite) {
        opposite.sensors = side > 0 ? [index, opposite.sensors[0]] : [opposite.sensors[0], index];
        opposite.difference = old?.difference ?? this.newSpectra();
      } else
        this.parts.push({
          name,
          sensors: [index],
          side,
          sum: old?.sum ?? this.newSpectra(),
          difference: undefined,
          head: -Infinity,
        });
    }
  }

  private newSpectra(): SlidingSpectra {
    return new SlidingSpectra(this.correlator, this.count, this.step);
  }
}
