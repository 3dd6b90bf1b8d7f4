import { type Seconds, smoothing } from '../../../base/units.ts';
import { Mean } from '../../math/mean.ts';
import { type Layout, PerDancer, type SensorPlace } from '../../module.ts';
import { PredominantAxis } from '../activity/axis.ts';
import { ACTIVITY } from '../activity/features.ts';
import { isOnline } from '../axes.ts';
import { ROLES } from '../roles.ts';
import { LAG } from './features.ts';

const SMOOTHING: Seconds = 0.5;
/** Another dancer becomes the reference at this share of the current one's distance. */
const HYSTERESIS = 0.8;

const profileOf = (table: Float64Array, sensor: SensorPlace, axis: number): number =>
  isOnline(table, sensor) ? table[sensor.slot + ACTIVITY.sensor['profile/ax'] + axis] : Number.NaN;

/** Compares each dancer's activity, by limb and axis, with the ensemble's mean (thesis 5.3.2). */
export class ProfileDistance {
  private readonly states = new PerDancer(() => ({ difference: 0, size: 0, distance: Number.NaN }));
  private readonly mean = new Mean();
  private readonly axes = new Float64Array(6);
  private axis: PredominantAxis | undefined;

  update(table: Float64Array, layout: Layout, step: Seconds): void {
    const { dancers, ensembleSlot } = layout;
    for (let axis = 0; axis < 6; axis++) this.addAxis(table, layout, axis, step);

    const moves = table[ensembleSlot + ROLES.ensemble.still] === 0;
    const current = table[ensembleSlot + LAG.ensemble.reference];
    let reference = Number.NaN;
    let least = Infinity;
    for (const dancer of dancers) {
      const state = this.states.of(dancer);
      const now = moves ? Math.sqrt(state.difference / state.size) : Number.NaN;
      state.distance = Number.isNaN(state.distance)
        ? now
        : state.distance + (now - state.distance) * smoothing(step, SMOOTHING);
      state.difference = state.size = 0;
      table[dancer.slot + LAG.dancer.distance] = state.distance;
      const weighted = state.distance * (dancer.label === current ? HYSTERESIS : 1);
      if (weighted < least) [reference, least] = [dancer.label, weighted];
    }
    table[ensembleSlot + LAG.ensemble.reference] = reference;
    this.axis ??= new PredominantAxis(layout);
    table[ensembleSlot + LAG.ensemble.axis] = this.axis.update(this.axes, 0, moves ? 0 : Infinity);
  }

  private addAxis(table: Float64Array, { dancers, limbs, sensors }: Layout, axis: number, step: Seconds): void {
    const { mean } = this;
    for (const sensor of sensors) mean.add(profileOf(table, sensor, axis));
    this.axes[axis] += ((mean.take() || 0) - this.axes[axis]) * smoothing(step, SMOOTHING / 2);
    for (const limb of limbs) {
      // Activity is a variance. Its root makes distances proportional to the size of the movement.
      for (const sensor of limb.sensors) mean.add(Math.sqrt(profileOf(table, sensor, axis)));
      const usual = mean.take();
      for (const sensor of limb.sensors) {
        const own = Math.sqrt(profileOf(table, sensor, axis));
        if (Number.isNaN(own)) continue;
        const state = this.states.of(dancers[sensor.wearer]);
        state.difference += (own - usual) ** 2;
        state.size += own ** 2 + usual ** 2;
      }
    }
  }
}
