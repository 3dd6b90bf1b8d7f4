import { smoothing } from '../../../base/units.ts';
import { type Block, DESCRIPTOR_PERIOD, WIDTH } from './descriptor.ts';

/** The share of the past that each point replaces. */
export const FORGETTING = smoothing(DESCRIPTOR_PERIOD, 0.9);
/** What it costs to wait or to skip a point, and to go on from anywhere else. Any two points are 1 apart on average. */
const [WARP_COST, JUMP_COST] = [0.1 * FORGETTING, 0.6 * FORGETTING];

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
 * Follows a movement through a template, from any point of it and at any pace up to double: dynamic time warping with
 * exponential forgetting and with jumps. So a sequence need not be danced whole, nor in the order of the example.
 */
export class Alignment {
  /** For each point of the template, the recent mean cost of the best path that ends there. */
  private readonly paths: Float64Array;
  private best = 0;
  /** The point at which the best path ends. */
  point = 0;

  constructor(length: number) {
    this.paths = new Float64Array(length);
    this.reset();
  }

  /** As after a movement that had nothing to do with the template. */
  reset(): void {
    this.best = 0.8;
    this.paths.fill(this.best);
  }

  /** Takes the next point's cost at each point of the template, and returns the recent mean cost of the best path. */
  step(costs: Float64Array, scale: number): number {
    const { paths } = this;
    const jump = this.best + JUMP_COST;
    const weight = scale * FORGETTING;
    let [best, oneBack, twoBack] = [Infinity, jump, jump];
    for (let i = 0; i < paths.length; i++) {
      const here = paths[i];
      const path = Math.min(oneBack, jump, Math.min(here, twoBack) + WARP_COST) * (1 - FORGETTING) + weight * costs[i];
      paths[i] = path;
      if (path < best) {
        best = path;
        this.point = i;
      }
      twoBack = oneBack;
      oneBack = here;
    }
    this.best = best;
    return best;
  }
}
