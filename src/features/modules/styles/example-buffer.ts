import type { Frame, Hertz } from '../../../base/units.ts';
import { AS_WORN, MOVES, type Point, StyleDescriptor, WIDTH } from './descriptor.ts';
import { type Part, partOf } from './template.ts';

/** An example is cut into stretches of this many points, about 12 s, and a long one keeps so many, evenly spread. */
const [STRETCH, MOST_STRETCHES] = [104, 8];
/** A sensor counts if it has this share of a template's points. */
const MIN_COVERAGE = 0.7;

/** One sensor's descriptor of an example. Its size is bounded, however long the example is. */
export class ExampleBuffer {
  /** By the stretch's number. A point that the sensor lacks is NaN. */
  readonly stretches = new Map<number, Float32Array>();
  private readonly descriptor: StyleDescriptor;
  private stride = 1;

  constructor(rate: Hertz) {
    this.descriptor = new StyleDescriptor(rate, 0);
  }

  frame(frame: Frame, axes: Float64Array, continues: boolean): void {
    const { descriptor, stretches } = this;
    if (!descriptor.frame(frame, axes, continues)) return;
    const number = Math.floor(descriptor.head / STRETCH);
    while (number >= this.stride * MOST_STRETCHES) {
      this.stride *= 2;
      for (const old of stretches.keys()) if (old % this.stride > 0) stretches.delete(old);
    }
    if (number % this.stride > 0) return;
    const rows = stretches.get(number) ?? new Float32Array(STRETCH * WIDTH).fill(Number.NaN);
    const at = descriptor.rowOf(descriptor.head);
    stretches.set(number, rows);
    rows.set(descriptor.rows.subarray(at, at + WIDTH), (descriptor.head % STRETCH) * WIDTH);
  }
}

/** Of a stretch, the points that any of a dancer's sensors has, and those in which any moves. */
export function pointsIn(stretches: Float32Array[]): { had: Point[]; moved: Point[] } {
  const all = Array.from({ length: STRETCH }, (_, point) => point);
  const where = (least: number): Point[] =>
    all.filter((point) => stretches.some((rows) => rows[point * WIDTH + MOVES] >= least));
  return { had: where(0), moved: where(1) };
}

/** These points of a sensor's stretch, with each that it lacks filled from the one before. Nothing if it lacks many. */
export function partIn(limb: string, stretch: Float32Array, points: Point[]): Part[] {
  const having = (column: number): Point[] => points.filter((point) => !Number.isNaN(stretch[point * WIDTH + column]));
  const kept = [AS_WORN[1].first, MOVES].map(having).find(({ length }) => length >= MIN_COVERAGE * points.length);
  if (!kept) return [];
  const rows = new Float32Array(points.length * WIDTH);
  for (const [i, point] of points.entries()) {
    const at = (kept.findLast((had) => had <= point) ?? kept[0]) * WIDTH;
    rows.set(stretch.subarray(at, at + WIDTH), i * WIDTH);
  }
  return [partOf(limb, rows)];
}
