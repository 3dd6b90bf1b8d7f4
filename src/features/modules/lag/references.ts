import type { Seconds } from '../../../base/units.ts';
import { DANCER } from '../../catalogue.ts';
import type { DancerPlace, Layout } from '../../core/layout.ts';
import type { DancerFilter } from '../../core/work-limits.ts';
import type { Link } from './link.ts';

const ROVERS = 3;
/** Long enough for the lags to a new reference to have appeared. */
const TRIAL: Seconds = 3;

/**
 * In a large cast everyone is compared with a few references only (thesis 5.3.2). Besides the fixed ones there are
 * rovers: one who has no followers, or who follows another reference, gives way to the most typical dancer whom no
 * reference accounts for.
 */
export class References {
  private rovers: { label: number; age: Seconds }[] = [];

  roving({ dancers }: Layout): DancerPlace[] {
    return dancers.filter(({ label }) => this.rovers.some((rover) => rover.label === label));
  }

  /** Returns whether the rovers have changed. */
  review(table: Float64Array, layout: Layout, links: readonly Link[], step: Seconds, heeds?: DancerFilter): boolean {
    for (const rover of this.rovers) rover.age += step;
    // One at a time, so that the next is not taken from the same group.
    if (this.rovers.some(({ age }) => age < TRIAL / 2)) return false;
    const bonded = new Set<number>();
    const redundant = new Set<number>();
    const order = [...layout.references.map(({ label }) => label), ...this.rovers.map(({ label }) => label)];
    for (const { a, b, bond } of links) {
      if (bond < 0.5) continue;
      bonded.add(a.label).add(b.label);
      const [i, j] = [order.indexOf(a.label), order.indexOf(b.label)];
      if (i >= 0 && j >= 0) redundant.add(order[Math.max(i, j)]);
    }
    const spent = this.rovers.find(({ label, age }) => age >= TRIAL && (redundant.has(label) || !bonded.has(label)));
    if (this.rovers.length === ROVERS && !spent) return false;

    let next: DancerPlace | undefined;
    const distanceOf = ({ slot }: DancerPlace): number => table[slot + DANCER.distance] || 0;
    for (const dancer of layout.dancers) {
      const isFree =
        table[dancer.slot + DANCER.still] === 0 && !bonded.has(dancer.label) && !order.includes(dancer.label);
      if (isFree && heeds?.(dancer) !== false && (!next || distanceOf(dancer) < distanceOf(next))) next = dancer;
    }
    if (!next) return false;
    if (this.rovers.length === ROVERS) this.rovers = this.rovers.filter((rover) => rover !== spent);
    this.rovers.push({ label: next.label, age: 0 });
    return true;
  }
}
