import type { Milliseconds, Seconds } from '../../../base/units.ts';
import type { DancerPlace, Layout } from '../../core/layout.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import type { PairState } from '../lag/pair-state.ts';
import type { Clustering } from './clustering.ts';

/** How far ahead of the next in their group a dancer must be to take the lead, and to keep it. */
const TAKE: Milliseconds = 60;
const KEEP: Milliseconds = 30;
const CHANGE_AFTER: Seconds = 0.3;

/** Who is clearly first, in the largest group that has such a dancer. */
export class Leader {
  /** How far behind the rest of their group each dancer is. */
  private readonly states = new PerDancer(() => ({ behind: 0 }));
  private label = Number.NaN;
  private challenger = Number.NaN;
  private challengedFor: Seconds = 0;

  /** Returns the leader's label, or NaN. */
  update({ dancers }: Layout, pairsOf: readonly PairState[][], groups: Clustering, step: Seconds): number {
    // Two Gauss-Seidel sweeps towards the delays that fit all the lags best, starting from the last step's result.
    for (let sweep = 0; sweep < 2; sweep++)
      for (const dancer of dancers) this.place(dancer, pairsOf[dancer.index], groups);
    let [found, foundSize] = [Number.NaN, 0];
    for (let group = 1; group < groups.sizes.length; group++) {
      const size = groups.sizes[group];
      if (size < Math.max(2, foundSize)) continue;
      const first = this.firstIn(dancers, groups, group);
      if (first && (size > foundSize || first.label === this.label)) [found, foundSize] = [first.label, size];
    }
    this.challengedFor = Object.is(found, this.challenger) ? this.challengedFor + step : 0;
    this.challenger = found;
    if (this.challengedFor >= CHANGE_AFTER - step / 2) this.label = found;
    return this.label;
  }

  private place(dancer: DancerPlace, pairs: readonly PairState[], groups: Clustering): void {
    const group = groups.of(dancer);
    let [sum, weight] = [0, 0];
    for (const { a, b, lagShare: bond, lastLag } of pairs) {
      const other = a === dancer ? b : a;
      if (!group || groups.of(other) !== group) continue;
      sum += bond * (this.states.of(other).behind + (a === dancer ? -lastLag : lastLag));
      weight += bond;
    }
    this.states.of(dancer).behind = weight > 0.01 ? sum / weight : 0;
  }

  private firstIn(dancers: readonly DancerPlace[], groups: Clustering, group: number): DancerPlace | undefined {
    let first: DancerPlace | undefined;
    let [least, next] = [Infinity, Infinity];
    for (const dancer of dancers) {
      if (groups.of(dancer) !== group) continue;
      const { behind } = this.states.of(dancer);
      next = Math.min(next, Math.max(least, behind));
      if (behind < least) [first, least] = [dancer, behind];
    }
    return next - least > (first?.label === this.label ? KEEP : TAKE) ? first : undefined;
  }
}
