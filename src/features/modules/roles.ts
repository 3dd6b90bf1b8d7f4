import { type Seconds, smoothing } from '../../base/units.ts';
import { defineFeatures, defineModule, fraction, type Layout, PerDancer } from '../module.ts';
import { ACTIVITY } from './activity/features.ts';
import { activityModule } from './activity/module.ts';
import { anyOnline } from './axes.ts';

export const ROLES = defineFeatures({
  dancer: {
    solo: fraction('1 while the dancer moves far more than anyone else'),
    still: fraction('1 while the dancer is still'),
  },
  ensemble: { still: fraction('1 while everyone is still') },
});

/** A shorter pause is not stillness. */
const STILL_FOR: Seconds = 0.4;
/** A solo begins at the first of these multiples of the next dancer's activity, and ends below the second. */
const SOLO_ENTER = 10;
const SOLO_STAY = 3;
/** In a canon the first dancer is alone for less than this, and that is not a solo. */
const SOLO_FOR: Seconds = 0.4;
const SMOOTHING: Seconds = 0.2;

/**
 * Who is still, and who has a solo. A soloist is measured against the next most active dancer, and not against the
 * mean, so that one can be found in a duet.
 */
export const rolesModule = defineModule({
  name: 'roles',
  features: ROLES,
  needs: { activity: activityModule },
  create({ settings, needs }) {
    const period = 1 / settings.rate;
    const gain = smoothing(period, SMOOTHING);
    const states = new PerDancer(() => ({ activity: 0, quietFor: Infinity, aloneFor: 0 }));

    function frame(table: Float64Array, { dancers, ensembleSlot }: Layout): void {
      const { stillBelow } = needs.activity.settings;
      let most = 0;
      let second = 0;
      let allStill = 1;
      for (const dancer of dancers) {
        const state = states.of(dancer);
        const activity = table[dancer.slot + ACTIVITY.dancer.activity];
        // Activity is absent until a sensor's windows have filled.
        const isKnown = !Number.isNaN(activity);
        if (isKnown)
          state.quietFor = activity < (state.quietFor >= STILL_FOR ? 2 : 1) * stillBelow ? state.quietFor + period : 0;
        const isStill = state.quietFor >= STILL_FOR || !anyOnline(table, dancer.sensors);
        state.activity = isStill ? 0 : state.activity + gain * ((activity || 0) - state.activity);
        table[dancer.slot + ROLES.dancer.still] = isKnown ? Number(isStill) : Number.NaN;
        allStill = Math.min(allStill, table[dancer.slot + ROLES.dancer.still]);
        second = Math.max(second, Math.min(most, state.activity));
        most = Math.max(most, state.activity);
      }
      table[ensembleSlot + ROLES.ensemble.still] = allStill;
      for (const dancer of dancers) {
        const state = states.of(dancer);
        const ratio = state.aloneFor >= SOLO_FOR ? SOLO_STAY : SOLO_ENTER;
        const isAlone =
          dancers.length > 1 && state.activity === most && most > ratio * Math.max(second, stillBelow / 2);
        state.aloneFor = isAlone ? state.aloneFor + period : 0;
        table[dancer.slot + ROLES.dancer.solo] = Number(state.aloneFor >= SOLO_FOR);
      }
    }

    return { frame };
  },
});
