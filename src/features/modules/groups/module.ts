import { type Seconds, smoothing } from '../../../base/units.ts';
import { Mean } from '../../math/mean.ts';
import { defineModule, type Layout, type ModuleHooks, PerDancer } from '../../module.ts';
import { anyOnline } from '../axes.ts';
import { type Lags, lagModule } from '../lag/module.ts';
import type { PairState } from '../lag/pair-state.ts';
import { Clustering } from './clustering.ts';
import { GROUPS } from './features.ts';
import { Leader } from './leader.ts';
import { syncOf } from './sync.ts';

const SMOOTHING: Seconds = 0.3;

/** Sync, groups and the leader. They are computed from the pairs, after each step of the lag module. */
class Groups implements ModuleHooks {
  private readonly clustering = new Clustering();
  private readonly leader = new Leader();
  private readonly states = new PerDancer(() => ({ sync: 0 }));
  private readonly ofDancer = new Mean();
  private readonly ofEnsemble = new Mean();
  private pairs: readonly PairState[] = [];
  /** By the dancer's index. */
  private pairsOf: PairState[][] = [];

  constructor(private readonly needs: { lag: Lags }) {}

  frame(table: Float64Array, layout: Layout): void {
    const { pairs, step, hasFinishedStep } = this.needs.lag;
    if (!hasFinishedStep) return;
    if (pairs !== this.pairs) {
      this.pairs = pairs;
      this.pairsOf = layout.dancers.map(() => []);
      for (const pair of pairs) for (const { index } of [pair.a, pair.b]) this.pairsOf[index].push(pair);
    }
    this.clustering.update(table, layout, this.pairsOf);
    table[layout.ensembleSlot + GROUPS.ensemble.leader] = this.leader.update(
      layout,
      this.pairsOf,
      this.clustering,
      step,
    );
    this.computeSync(table, layout, step);
  }

  private computeSync(table: Float64Array, { dancers, ensembleSlot }: Layout, step: Seconds): void {
    for (const dancer of dancers) {
      const pairs = this.pairsOf[dancer.index];
      for (const pair of pairs) if (!Number.isNaN(pair.similarity)) this.ofDancer.add(syncOf(pair));
      const state = this.states.of(dancer);
      state.sync += ((this.ofDancer.take() || 0) - state.sync) * smoothing(step, SMOOTHING);
      if (state.sync < 1e-3) state.sync = 0;
      table[dancer.slot + GROUPS.dancer.sync] = pairs.length > 0 ? state.sync : Number.NaN;
      if (pairs.length > 0 && anyOnline(table, dancer.sensors)) this.ofEnsemble.add(state.sync);
    }
    const sync = this.ofEnsemble.take() || 0;
    table[ensembleSlot + GROUPS.ensemble.sync] = this.pairs.length > 0 ? sync : Number.NaN;
  }
}

export const groupsModule = defineModule({
  name: 'groups',
  features: GROUPS,
  needs: { lag: lagModule },
  create: ({ needs }) => new Groups(needs),
});
