import { type Range, type Seconds, smoothing } from '../../base/units.ts';

/** Time constants for widening to a new extreme, slow enough that one spike barely counts, and for narrowing again. */
const WIDEN: Seconds = 0.15;
const NARROW: Seconds = 60;
/** The smallest span, as a fraction of the feature's own range, so that noise is never stretched to full scale. */
const MIN_SPAN = 0.04;

/** The range that a signal has recently covered, for `"in": "auto"`. */
export class AutoRange {
  readonly range: [number, number];
  private readonly minSpan: number;
  private low = Number.NaN;
  private high = Number.NaN;
  private learntAt: Seconds = -Infinity;

  /** @param usual The feature's own range. */
  constructor(readonly usual: Range) {
    this.range = [usual[0], usual[1]];
    this.minSpan = MIN_SPAN * Math.abs(usual[1] - usual[0]);
  }

  /** @param step How long the value has held. Infinity for an event, which widens the range at once. */
  learn(value: number, time: Seconds, step: Seconds): void {
    if (Number.isNaN(value) || time === this.learntAt) return;
    if (Number.isNaN(this.low)) this.low = this.high = value;
    const widen = smoothing(step, WIDEN);
    const narrow = smoothing(Math.min(time - this.learntAt, 1), NARROW);
    this.learntAt = time;
    this.low += (value - this.low) * (value < this.low ? widen : narrow);
    this.high += (value - this.high) * (value > this.high ? widen : narrow);
    this.updateRange();
  }

  /** The ends that it has learnt, if any. */
  get learnt(): Range | undefined {
    return Number.isNaN(this.low) ? undefined : [this.low, this.high];
  }

  recall([low, high]: Range): void {
    this.low = low;
    this.high = high;
    this.updateRange();
  }

  private updateRange(): void {
    this.range[0] = this.low;
    this.range[1] = Math.max(this.high, this.low + this.minSpan);
  }
}

/** One signal's view of a shared automatic range. While it is frozen, other signals still update the shared range. */
export class FreezableRange {
  range: Range;

  /** @param frozen The mapping's store of frozen ranges, which survives edits and restarts. */
  constructor(
    readonly shared: AutoRange,
    private readonly measured: string,
    private readonly frozen: Map<string, Range>,
    isFrozen: boolean,
  ) {
    this.range = shared.range;
    if (isFrozen) this.freeze(true);
    else frozen.delete(measured);
  }

  freeze(isFrozen: boolean): void {
    const { shared, measured, frozen } = this;
    if (isFrozen === (this.range !== shared.range)) return;
    this.range = isFrozen ? (frozen.get(measured) ?? [shared.range[0], shared.range[1]]) : shared.range;
    if (isFrozen) frozen.set(measured, this.range);
    else frozen.delete(measured);
  }
}
