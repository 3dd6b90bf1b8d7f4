import { type Seconds, smoothing } from '../../../base/units.ts';
import { DANCER, ENSEMBLE } from '../../catalogue.ts';
import type { Layout } from '../../core/layout.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import type { FeaturesConfig } from '../../schema.ts';
import { anyOnline } from '../activity/activity.ts';

/** A pause shorter than this is not stillness. */
const STILL_FOR: Seconds = 0.4;
/** How many times the next dancer's activity makes a solo, and keeps it. */
const SOLO_ENTER = 10;
const SOLO_STAY = 3;
/** In a canon the first dancer is alone for a moment, and that is no solo. */
const SOLO_FOR: Seconds = 0.4;
const SMOOTHING: Seconds = 0.2;

/**
 * Who is still, and who has a solo. A soloist is measured against the next most active dancer, not against the mean,
 * and so can be found in a duet.
 */
export class Roles {
  private readonly states = new PerDancer(() => ({ activity: 0, quietFor: Infinity, aloneFor: 0 }));
  private readonly follow: number;

  constructor(private readonly config: FeaturesConfig) {
    this.follow = smoothing(1 / config.rate, SMOOTHING);
  }

  update(table: Float64Array, { dancers, ensembleSlot }: Layout): void {
    const period = 1 / this.config.rate;
    const { stillBelow } = this.config.activity;
    let [most, second, allStill] = [0, 0, 1];
    for (const dancer of dancers) {
      const state = this.states.of(dancer);
      const activity = table[dancer.slot + DANCER.activity];
      // Until its windows have filled, nothing is known of a sensor.
      const isKnown = !Number.isNaN(activity);
      if (isKnown)
        state.quietFor = activity < (state.quietFor >= STILL_FOR ? 2 : 1) * stillBelow ? state.quietFor + period : 0;
      const isStill = state.quietFor >= STILL_FOR || !anyOnline(table, dancer.sensors);
      state.activity = isStill ? 0 : state.activity + this.follow * ((activity || 0) - state.activity);
      table[dancer.slot + DANCER.still] = isKnown ? Number(isStill) : Number.NaN;
      allStill = Math.min(allStill, table[dancer.slot + DANCER.still]);
      second = Math.max(second, Math.min(most, state.activity));
      most = Math.max(most, state.activity);
    }
    table[ensembleSlot + ENSEMBLE.still] = allStill;
    for (const dancer of dancers) {
      const state = this.states.of(dancer);
      const ratio = state.aloneFor >= SOLO_FOR ? SOLO_STAY : SOLO_ENTER;
      const isAlone = dancers.length > 1 && state.activity === most && most > ratio * Math.max(second, stillBelow / 2);
      state.aloneFor = isAlone ? state.aloneFor + period : 0;
      table[dancer.slot + DANCER.solo] = Number(state.aloneFor >= SOLO_FOR);
    }
  }
}
