import type { Seconds } from '../../../base/units.ts';
import type { DancerFilter } from '../../core/work-limits.ts';
import type { DancerPlace } from '../../module.ts';
import { ROLES } from '../roles.ts';
import { LAG } from './features.ts';
import type { PairState } from './pair-state.ts';
import type { LagSettings } from './settings.ts';

const MAX_AUTOMATIC = 3;
/** Long enough for the lags to a new reference to have appeared. */
const TRIAL: Seconds = 3;

/**
 * In a large cast everyone is compared with a few references only (thesis 5.3.2). The fixed references come from the
 * settings, and their pairs have paths. The automatic ones change: one that nobody follows, or that follows another
 * reference, is replaced by the most typical dancer who follows no reference.
 */
export class References {
  /** Whether the cast is small enough for every pair to be compared. */
  comparesAll = true;
  fixed: DancerPlace[] = [];
  private automatic: { label: number; age: Seconds }[] = [];

  constructor(private readonly settings: LagSettings['lag']) {}

  /** The pairs that have paths. */
  choosePairs(dancers: readonly DancerPlace[]): [DancerPlace, DancerPlace][] {
    const named = dancers.filter(({ name }) => this.settings.references.includes(name));
    this.comparesAll = dancers.length <= this.settings.allPairsUpTo;
    this.fixed = named.length > 0 ? named : dancers.slice(0, 1);
    const pairs: [DancerPlace, DancerPlace][] = [];
    for (const a of dancers)
      for (const b of this.comparesAll || this.fixed.includes(a) ? dancers : this.fixed)
        if (a.index < b.index) pairs.push([a, b]);
    return pairs;
  }

  automaticAmong(dancers: readonly DancerPlace[]): DancerPlace[] {
    return this.comparesAll ? [] : dancers.filter(({ label }) => this.automatic.some((each) => each.label === label));
  }

  /** Call it once a step. Returns whether the automatic references have changed. */
  review(
    table: Float64Array,
    dancers: readonly DancerPlace[],
    pairs: readonly PairState[],
    step: Seconds,
    filter?: DancerFilter,
  ): boolean {
    if (this.comparesAll) return false;
    for (const reference of this.automatic) reference.age += step;
    // They are added one at a time, so that the next is not taken from the same group.
    if (this.automatic.some(({ age }) => age < TRIAL / 2)) return false;
    const matched = new Set<number>();
    const redundant = new Set<number>();
    const order = [...this.fixed, ...this.automatic].map(({ label }) => label);
    for (const { a, b, lagShare } of pairs) {
      if (lagShare < 0.5) continue;
      matched.add(a.label).add(b.label);
      const [i, j] = [order.indexOf(a.label), order.indexOf(b.label)];
      if (i >= 0 && j >= 0) redundant.add(order[Math.max(i, j)]);
    }
    const useless = this.automatic.find(
      ({ label, age }) => age >= TRIAL && (redundant.has(label) || !matched.has(label)),
    );
    if (this.automatic.length === MAX_AUTOMATIC && !useless) return false;

    let next: DancerPlace | undefined;
    const distanceOf = ({ slot }: DancerPlace): number => table[slot + LAG.dancer.distance] || 0;
    for (const dancer of dancers) {
      const isFree =
        table[dancer.slot + ROLES.dancer.still] === 0 && !matched.has(dancer.label) && !order.includes(dancer.label);
      if (isFree && filter?.(dancer) !== false && (!next || distanceOf(dancer) < distanceOf(next))) next = dancer;
    }
    if (!next) return false;
    if (this.automatic.length === MAX_AUTOMATIC) this.automatic = this.automatic.filter((each) => each !== useless);
    this.automatic.push({ label: next.label, age: 0 });
    return true;
  }
}
