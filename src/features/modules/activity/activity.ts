import { DANCER, DANCER_LIMB, ENSEMBLE, ENSEMBLE_LIMB, SENSOR } from '../../catalogue.ts';
import type { DancerPlace, Layout, SensorPlace } from '../../core/layout.ts';
import { Mean } from '../../math/mean.ts';

/** Up to this activity no limb counts as predominant (thesis, listing F.5). */
const LEAST_LIMB_ACTIVITY = 0.001;

const mean = new Mean();
const upper = new Mean();
const lower = new Mean();

const isOnline = (table: Float64Array, { slot }: SensorPlace): boolean => table[slot + SENSOR.online] === 1;

export function anyOnline(table: Float64Array, sensors: readonly SensorPlace[]): boolean {
  for (const sensor of sensors) if (isOnline(table, sensor)) return true;
  return false;
}

/** The mean of a feature over the sensors that are online, so that one who has left dilutes nothing; 0 if none is. */
function meanOver(table: Float64Array, sensors: readonly SensorPlace[], offset: number): number {
  if (!anyOnline(table, sensors)) return 0;
  for (const sensor of sensors) if (isOnline(table, sensor)) mean.add(table[sensor.slot + offset]);
  return mean.take();
}

/** The features of a dancer that need no other dancer. */
export function describeDancer(table: Float64Array, { slot, sensors }: DancerPlace): void {
  for (const sensor of sensors) {
    const level = table[sensor.slot + SENSOR.level];
    table[sensor.limbSlot + DANCER_LIMB.activity] = table[sensor.slot + SENSOR.activity];
    table[sensor.limbSlot + DANCER_LIMB.level] = level;
    if (isOnline(table, sensor)) mean.add(level * level);
  }
  table[slot + DANCER.level] = Math.sqrt(mean.take()) || 0;
  table[slot + DANCER.activity] = meanOver(table, sensors, SENSOR.activity);
}

/** Level and jerk need no common instant, so they are taken from each sensor's newest frame. */
export function describeEffort(table: Float64Array, { dancers, sensors, ensembleSlot }: Layout): void {
  for (const dancer of dancers) if (anyOnline(table, dancer.sensors)) mean.add(table[dancer.slot + DANCER.level]);
  table[ensembleSlot + ENSEMBLE.level] = mean.take() || 0;
  table[ensembleSlot + ENSEMBLE.jerk] = meanOver(table, sensors, SENSOR.jerk);
}

/** The ensemble's activity, and each dancer's deviation from it (thesis 8.4.2). */
export function describeEnsemble(table: Float64Array, layout: Layout): void {
  for (const { slot, sensors } of layout.dancers)
    if (anyOnline(table, sensors)) mean.add(table[slot + DANCER.activity]);
  const present = mean.take();
  const activity = anyOnline(table, layout.sensors) ? present : 0;
  table[layout.ensembleSlot + ENSEMBLE.activity] = activity;
  for (const { slot, sensors } of layout.dancers) {
    const isKnown = activity > 0 && anyOnline(table, sensors);
    table[slot + DANCER.deviation] = isKnown ? table[slot + DANCER.activity] / activity - 1 : Number.NaN;
  }
  describeLimbs(table, layout);
  describeEffort(table, layout);
}

function describeLimbs(table: Float64Array, { limbs, ensembleSlot }: Layout): void {
  let most = Number.NaN;
  let label = Number.NaN;
  for (const limb of limbs) {
    const activity = meanOver(table, limb.sensors, SENSOR.activity);
    table[limb.slot + ENSEMBLE_LIMB.activity] = activity;
    if (activity > most || Number.isNaN(most)) {
      most = activity;
      label = limb.label;
    }
    if (limb.half && anyOnline(table, limb.sensors)) (limb.half === 'upper' ? upper : lower).add(activity);
  }
  const difference = upper.take() - lower.take();
  // Where both halves have been worn and all of one has gone, the balance rests in the middle.
  const hasGone = Number.isNaN(difference) && !Number.isNaN(table[ensembleSlot + ENSEMBLE.upperLower]);
  table[ensembleSlot + ENSEMBLE.upperLower] = hasGone ? 0 : difference;
  table[ensembleSlot + ENSEMBLE.limb] = most > LEAST_LIMB_ACTIVITY ? label : Number.NaN;
  table[ensembleSlot + ENSEMBLE.limbActivity] = most;
}
