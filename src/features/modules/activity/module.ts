import { z } from 'zod';
import type { Slot } from '../../../base/units.ts';
import { Mean } from '../../math/mean.ts';
import {
  type DancerPlace,
  defineModule,
  type Layout,
  PerSensor,
  type SensorHooks,
  type Settings,
} from '../../module.ts';
import { AXIS_NAMES, anyOnline, axesModule, meanOverSensors } from '../axes.ts';
import { PredominantAxis } from './axis.ts';
import { Envelope } from './envelope.ts';
import { ACTIVITY } from './features.ts';

const SETTINGS = {
  activity: z
    .strictObject({
      windowMs: z.number().min(20).max(10_000).default(200),
      medianMs: z.number().min(0).max(10_000).default(200),
      stillBelow: z.number().positive().max(1).default(2e-5).describe('Less activity than this is stillness'),
    })
    .prefault({}),
};

/** Up to this activity no limb counts as the most active (thesis, listing F.5). */
const LEAST_LIMB_ACTIVITY = 0.001;

const [mean, upper, lower] = [new Mean(), new Mean(), new Mean()];

class SensorActivity implements SensorHooks {
  private readonly envelope: Envelope;
  private readonly axis: PredominantAxis;

  constructor(
    private readonly settings: Settings<typeof SETTINGS>,
    layout: Layout,
  ) {
    this.envelope = new Envelope(settings.rate, settings.activity);
    this.axis = new PredominantAxis(layout);
  }

  frame(table: Float64Array, slot: Slot, axes: Float64Array, continues: boolean): void {
    const { axis, 'profile/ax': profile } = ACTIVITY.sensor;
    this.envelope.update(table, slot, axes, continues);
    table[slot + axis] = this.axis.update(table, slot + profile, this.settings.activity.stillBelow);
  }
}

function computeDancer(table: Float64Array, { slot, sensors }: DancerPlace): void {
  for (const sensor of sensors)
    table[sensor.limbSlot + ACTIVITY.dancerLimb.activity] = table[sensor.slot + ACTIVITY.sensor.activity];
  table[slot + ACTIVITY.dancer.activity] = meanOverSensors(table, sensors, ACTIVITY.sensor.activity);
}

/** The ensemble's activity, and each dancer's deviation from it (thesis 8.4.2). */
function computeEnsemble(table: Float64Array, layout: Layout): void {
  const { activity, deviation } = ACTIVITY.dancer;
  for (const { slot, sensors } of layout.dancers) if (anyOnline(table, sensors)) mean.add(table[slot + activity]);
  const ofDancers = mean.take();
  const ofEnsemble = anyOnline(table, layout.sensors) ? ofDancers : 0;
  table[layout.ensembleSlot + ACTIVITY.ensemble.activity] = ofEnsemble;
  for (const { slot, sensors } of layout.dancers) {
    const isKnown = ofEnsemble > 0 && anyOnline(table, sensors);
    table[slot + deviation] = isKnown ? table[slot + activity] / ofEnsemble - 1 : Number.NaN;
  }
}

function computeLimbs(table: Float64Array, { limbs, ensembleSlot }: Layout): void {
  let most = Number.NaN;
  let label = Number.NaN;
  for (const limb of limbs) {
    const activity = meanOverSensors(table, limb.sensors, ACTIVITY.sensor.activity);
    table[limb.slot + ACTIVITY.ensembleLimb.activity] = activity;
    if (activity > most || Number.isNaN(most)) {
      most = activity;
      label = limb.label;
    }
    if (limb.half && anyOnline(table, limb.sensors)) (limb.half === 'upper' ? upper : lower).add(activity);
  }
  const { upperLower, limb, limbActivity } = ACTIVITY.ensemble;
  const difference = upper.take() - lower.take();
  // If there were sensors on both halves of the body, and all on one half have gone offline, the difference is 0.
  const hasGone = Number.isNaN(difference) && !Number.isNaN(table[ensembleSlot + upperLower]);
  table[ensembleSlot + upperLower] = hasGone ? 0 : difference;
  table[ensembleSlot + limb] = most > LEAST_LIMB_ACTIVITY ? label : Number.NaN;
  table[ensembleSlot + limbActivity] = most;
}

/** The thesis's measures of how much each sensor, dancer and limb moves. */
export const activityModule = defineModule({
  name: 'activity',
  features: ACTIVITY,
  settings: SETTINGS,
  liveSettings: ['activity.stillBelow'],
  needs: { axes: axesModule },
  create: ({ settings, core }) => ({
    settings: settings.activity,
    labels: () => AXIS_NAMES,
    sensors: new PerSensor(() => new SensorActivity(settings, core.layout)),
    dancer: computeDancer,
    frame(table: Float64Array, layout: Layout) {
      computeEnsemble(table, layout);
      computeLimbs(table, layout);
    },
  }),
});
