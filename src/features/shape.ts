import { type Hertz, smoothing } from '../units.ts';

/** Keeps the root from magnifying noise near zero. */
const OFFSET = 0.02;
/** A movement that changes the root by less than this is not turned up to full size. */
const QUIET = 0.03;

/**
 * The outline of a magnitude, for comparing with others: its root, high-passed and brought to an even loudness. So a
 * small gesture counts as much as a large one, and one leap cannot outweigh everything round it.
 */
export class Shape {
  private readonly fast: number;
  private readonly slow: number;
  private readonly levelling: number;
  private low = Number.NaN;
  private lower = 0;
  private energy = 0;
  private weight = 0;

  /** @param unit What counts as 1. */
  constructor(
    rate: Hertz,
    private readonly unit: number,
  ) {
    this.fast = smoothing(1 / rate, 0.1);
    this.slow = smoothing(1 / rate, 0.3);
    this.levelling = smoothing(1 / rate, 1);
  }

  /** 0 for an absent value. */
  push(magnitude: number, continues: boolean): number {
    const root = Math.sqrt(magnitude / this.unit + OFFSET);
    if (!continues || Number.isNaN(this.low + root)) {
      this.low = root;
      this.lower = this.energy = this.weight = 0;
      return 0;
    }
    this.low += this.fast * (root - this.low);
    this.lower += this.slow * (root - this.low - this.lower);
    const high = root - this.low - this.lower;
    this.energy += this.levelling * (high * high - this.energy);
    this.weight += this.levelling * (1 - this.weight);
    return high / Math.sqrt(this.energy / this.weight + QUIET * QUIET);
  }
}
