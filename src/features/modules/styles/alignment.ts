import { smoothing } from '../../../base/units.ts';
import { type Block, DESCRIPTOR_PERIOD, WIDTH } from './descriptor.ts';

/** The share of the past that each point replaces. */
export const FORGETTING = smoothing(DESCRIPTOR_PERIOD, 0.9);
/** What it costs to wait or to skip a point, and to go on from anywhere else. Any two points are 1 apart on average. */
const [BEND, LEAP] = [0.1 * FORGETTING, 0.6 * FORGETTING];

/** Adds the squared distance of one row from every so many rows of a part, in one block. Most of a style's time is spent here. */
export function addCosts(
  costs: Float64Array,
  rows: Float32Array,
  length: number,
  live: Float32Array,
  row: number,
  { first, width }: Block,
  stride = 1,
): void {
  const from = row + first;
  const a = live[from];
  const b = live[from + 1];
  const c = live[from + 2];
  const d = live[from + 3];
  const e = live[from + 4];
  const f = live[from + 5];
  const isWide = width === 6;
  for (let i = 0, at = first; i < length; i += stride, at += stride * WIDTH) {
    const p = rows[at] - a;
    const q = rows[at + 1] - b;
    const r = rows[at + 2] - c;
    const s = rows[at + 3] - d;
    let cost = p * p + q * q + (r * r + s * s);
    if (isWide) {
      const t = rows[at + 4] - e;
      const u = rows[at + 5] - f;
      cost += t * t + u * u;
    }
    costs[i] += cost;
  }
}

/**
 * Follows a movement through a phrase, from any point of it and at any pace up to double: dynamic time warping that
 * forgets, and that may leap. So a figure need not be danced whole, nor in the order of the example.
 */
export class Alignment {
  /** For each point of the phrase, the recent mean cost of the best way that ends there. */
  private readonly ways: Float64Array;
  private best = 0;
  /** The point at which the best way ends. */
  point = 0;

  constructor(length: number) {
    this.ways = new Float64Array(length);
    this.reset();
  }

  /** As after a movement that had nothing to do with the phrase. */
  reset(): void {
    this.best = 0.8;
    this.ways.fill(this.best);
  }

  /** Takes the next point's cost at each point of the phrase, and returns the recent mean cost of the best way. */
  step(costs: Float64Array, scale: number): number {
    const { ways } = this;
    const leap = this.best + LEAP;
    const weight = scale * FORGETTING;
    let [best, oneBack, twoBack] = [Infinity, leap, leap];
    for (let i = 0; i < ways.length; i++) {
      const here = ways[i];
      const way = Math.min(oneBack, leap, Math.min(here, twoBack) + BEND) * (1 - FORGETTING) + weight * costs[i];
      ways[i] = way;
      if (way < best) {
        best = way;
        this.point = i;
      }
      twoBack = oneBack;
      oneBack = here;
    }
    this.best = best;
    return best;
  }
}
