import { clamp } from '../../../base/units.ts';
import type { DancerPlace, Layout } from '../../core/layout.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import type { PairState } from '../lag/pair-state.ts';
import { GROUPS } from './features.ts';

/** Two dancers who had a lag for more than this share of the recent past belong in one group. */
const NEUTRAL = 0.5;
/** How much better another group must be before a dancer moves. */
const INERTIA = 0.25;
const ALONE = 0;
/**
 * Dancers on one beat can keep a faint lag after their steps have come to differ. So a pair's similarity is compared
 * with what each has with their best partner. It counts in full from `FULL` of that, and not at all below `FAINT`.
 */
const FAINT = 0.65;
const FULL = 0.85;

/**
 * Correlation clustering, a move at a time: each dancer goes to the group for which their affinities add up to the most. One chance pair
 * cannot join two groups, and since members come and go singly, a group keeps its number.
 */
export class Clustering {
  /** How many dancers each number has. */
  sizes = new Int32Array(0);
  private readonly states = new PerDancer(() => ({ group: ALONE, bestSimilarity: 0 }));
  private affinities = new Float64Array(0);

  of(dancer: DancerPlace): number {
    return this.states.of(dancer).group;
  }

  /** @param pairsOf By the dancer's index. */
  update(table: Float64Array, { dancers, ensembleSlot }: Layout, pairsOf: readonly PairState[][]): void {
    if (this.sizes.length < dancers.length + 2) {
      this.sizes = new Int32Array(dancers.length + 2);
      this.affinities = new Float64Array(dancers.length + 2);
    }
    this.sizes.fill(0);
    for (const dancer of dancers) {
      const state = this.states.of(dancer);
      this.sizes[state.group]++;
      state.bestSimilarity = 0;
      for (const { meanSimilarity: closeness } of pairsOf[dancer.index])
        state.bestSimilarity = Math.max(state.bestSimilarity, closeness);
    }
    for (const dancer of dancers) this.reconsider(dancer, pairsOf[dancer.index]);
    for (const dancer of dancers) if (this.sizes[this.of(dancer)] === 1) this.move(dancer, ALONE);
    for (const dancer of dancers) table[dancer.slot + GROUPS.dancer.group] = this.of(dancer) || Number.NaN;
    let count = 0;
    for (let group = 1; group < this.sizes.length; group++) if (this.sizes[group] > 0) count++;
    table[ensembleSlot + GROUPS.ensemble.groups] = count;
  }

  private reconsider(dancer: DancerPlace, pairs: readonly PairState[]): void {
    const { affinities, sizes } = this;
    const own = this.of(dancer);
    let members = 0;
    for (const pair of pairs) {
      const { a, b, similarity } = pair;
      const group = this.of(a === dancer ? b : a);
      if (group === ALONE || Number.isNaN(similarity)) continue;
      affinities[group] += this.affinityOf(pair);
      if (group === own) members++;
    }
    // With no one left in the group to be compared with, nothing holds a dancer there.
    const staying = own === ALONE ? INERTIA : members === 0 ? -1 : affinities[own] + INERTIA;
    let best = Math.max(staying, 0);
    let group = staying < 0 ? ALONE : own;
    let partner: DancerPlace | undefined;
    for (const pair of pairs) {
      const { a, b } = pair;
      const other = a === dancer ? b : a;
      const theirs = this.of(other);
      const affinity = theirs === ALONE ? this.affinityOf(pair) : affinities[theirs];
      if (affinity <= Math.max(best, INERTIA) || (theirs === own && own !== ALONE)) continue;
      best = affinity;
      group = theirs;
      partner = theirs === ALONE ? other : undefined;
    }
    for (const { a, b } of pairs) affinities[this.of(a === dancer ? b : a)] = 0;
    if (partner) {
      this.move(dancer, ALONE);
      group = sizes.indexOf(0, 1);
      this.move(partner, group);
    }
    this.move(dancer, group);
  }

  private affinityOf({ a, b, lagShare: bond, meanSimilarity: closeness }: PairState): number {
    const share = closeness / Math.min(this.states.of(a).bestSimilarity, this.states.of(b).bestSimilarity) || 0;
    return bond * clamp((share - FAINT) / (FULL - FAINT), 0, 1) - NEUTRAL;
  }

  private move(dancer: DancerPlace, group: number): void {
    const state = this.states.of(dancer);
    this.sizes[state.group]--;
    this.sizes[group]++;
    state.group = group;
  }
}
