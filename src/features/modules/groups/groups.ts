import { clamp } from '../../../base/units.ts';
import { DANCER, ENSEMBLE } from '../../catalogue.ts';
import type { DancerPlace, Layout } from '../../core/layout.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import type { Link } from '../lag/link.ts';

/** A bond above this draws two dancers into one group, and one below it pushes them apart. */
const NEUTRAL = 0.5;
/** How much better another place must be before a dancer moves. */
const INERTIA = 0.25;
const ALONE = 0;
/**
 * Dancers on one beat can keep a faint lag after they have parted. So a bond counts in full only at the second of these
 * shares of what each of the two has with their best partner, and not at all at the first.
 */
const FAINT = 0.65;
const FULL = 0.85;

/**
 * Correlation clustering, a move at a time: each dancer goes where their bonds add up to the most. One chance link
 * cannot join two groups, and since members come and go singly, a group keeps its number.
 */
export class Groups {
  /** How many dancers each number has. */
  sizes = new Int32Array(0);
  private readonly states = new PerDancer(() => ({ group: ALONE, closest: 0 }));
  private pulls = new Float64Array(0);

  of(dancer: DancerPlace): number {
    return this.states.of(dancer).group;
  }

  /** @param linksOf By the dancer's index. */
  update(table: Float64Array, { dancers, ensembleSlot }: Layout, linksOf: readonly Link[][]): void {
    if (this.sizes.length < dancers.length + 2) {
      this.sizes = new Int32Array(dancers.length + 2);
      this.pulls = new Float64Array(dancers.length + 2);
    }
    this.sizes.fill(0);
    for (const dancer of dancers) {
      const state = this.states.of(dancer);
      this.sizes[state.group]++;
      state.closest = 0;
      for (const { closeness } of linksOf[dancer.index]) state.closest = Math.max(state.closest, closeness);
    }
    for (const dancer of dancers) this.reconsider(dancer, linksOf[dancer.index]);
    for (const dancer of dancers) if (this.sizes[this.of(dancer)] === 1) this.move(dancer, ALONE);
    for (const dancer of dancers) table[dancer.slot + DANCER.group] = this.of(dancer) || Number.NaN;
    let count = 0;
    for (let group = 1; group < this.sizes.length; group++) if (this.sizes[group] > 0) count++;
    table[ensembleSlot + ENSEMBLE.groups] = count;
  }

  private reconsider(dancer: DancerPlace, links: readonly Link[]): void {
    const { pulls, sizes } = this;
    const own = this.of(dancer);
    let mates = 0;
    for (const link of links) {
      const { a, b, similarity } = link;
      const group = this.of(a === dancer ? b : a);
      if (group === ALONE || Number.isNaN(similarity)) continue;
      pulls[group] += this.pullOf(link);
      if (group === own) mates++;
    }
    // With no one left in the group to be compared with, nothing holds a dancer there.
    const staying = own === ALONE ? INERTIA : mates === 0 ? -1 : pulls[own] + INERTIA;
    let best = Math.max(staying, 0);
    let group = staying < 0 ? ALONE : own;
    let partner: DancerPlace | undefined;
    for (const link of links) {
      const { a, b } = link;
      const other = a === dancer ? b : a;
      const theirs = this.of(other);
      const pull = theirs === ALONE ? this.pullOf(link) : pulls[theirs];
      if (pull <= Math.max(best, INERTIA) || (theirs === own && own !== ALONE)) continue;
      best = pull;
      group = theirs;
      partner = theirs === ALONE ? other : undefined;
    }
    for (const { a, b } of links) pulls[this.of(a === dancer ? b : a)] = 0;
    if (partner) {
      this.move(dancer, ALONE);
      group = sizes.indexOf(0, 1);
      this.move(partner, group);
    }
    this.move(dancer, group);
  }

  private pullOf({ a, b, bond, closeness }: Link): number {
    const share = closeness / Math.min(this.states.of(a).closest, this.states.of(b).closest) || 0;
    return bond * clamp((share - FAINT) / (FULL - FAINT), 0, 1) - NEUTRAL;
  }

  private move(dancer: DancerPlace, group: number): void {
    const state = this.states.of(dancer);
    this.sizes[state.group]--;
    this.sizes[group]++;
    state.group = group;
  }
}
