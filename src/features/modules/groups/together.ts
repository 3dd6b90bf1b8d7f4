import { type Milliseconds, type Seconds, smoothing } from '../../../base/units.ts';
import { DANCER, ENSEMBLE } from '../../catalogue.ts';
import type { Layout } from '../../core/layout.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import { Mean } from '../../math/mean.ts';
import { anyOnline } from '../activity/activity.ts';
import type { Link } from '../lag/link.ts';
import { Groups } from './groups.ts';
import { Leader } from './leader.ts';
import { Likeness } from './likeness.ts';

/** Two dancers this far apart are half in sync. */
const HALF_SYNC: Milliseconds = 150;
/** People doing the same thing are about this similar. */
const ALIKE = 0.4;
const SMOOTHING: Seconds = 0.3;

const syncOf = ({ lag, similarity, confidence }: Link): number =>
  (confidence * Math.min(1, similarity / ALIKE)) / (1 + (lag / HALF_SYNC) ** 2) || 0;

/** What the lags say of the ensemble as a whole. It is worked out once a step. */
export class Together {
  private readonly groups = new Groups();
  private readonly leader = new Leader();
  private readonly likeness = new Likeness();
  private readonly states = new PerDancer(() => ({ sync: 0 }));
  private readonly own = new Mean();
  private readonly all = new Mean();
  private links: readonly Link[] | undefined;
  private linksOf: Link[][] = [];

  update(table: Float64Array, layout: Layout, links: readonly Link[], step: Seconds): void {
    if (links !== this.links) {
      this.links = links;
      this.linksOf = layout.dancers.map(() => []);
      for (const link of links) for (const { index } of [link.a, link.b]) this.linksOf[index].push(link);
    }
    this.likeness.update(table, layout, step);
    this.groups.update(table, layout, this.linksOf);
    table[layout.ensembleSlot + ENSEMBLE.leader] = this.leader.update(layout, this.linksOf, this.groups, step);

    for (const dancer of layout.dancers) {
      for (const link of this.linksOf[dancer.index]) if (!Number.isNaN(link.similarity)) this.own.add(syncOf(link));
      const state = this.states.of(dancer);
      state.sync += ((this.own.take() || 0) - state.sync) * smoothing(step, SMOOTHING);
      if (state.sync < 1e-3) state.sync = 0;
      const isCompared = this.linksOf[dancer.index].length > 0;
      table[dancer.slot + DANCER.sync] = isCompared ? state.sync : Number.NaN;
      if (isCompared && anyOnline(table, dancer.sensors)) this.all.add(state.sync);
    }
    const sync = this.all.take() || 0;
    table[layout.ensembleSlot + ENSEMBLE.sync] = links.length > 0 ? sync : Number.NaN;
  }
}
