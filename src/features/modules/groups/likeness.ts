import { type Seconds, smoothing } from '../../../base/units.ts';
import { DANCER, ENSEMBLE, SENSOR } from '../../catalogue.ts';
import type { Layout, SensorPlace } from '../../core/layout.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import { Mean } from '../../math/mean.ts';
import { predominantAxis } from '../activity/axis.ts';

const SMOOTHING: Seconds = 0.5;
/** Another dancer becomes the reference at this share of the present one's distance. */
const TAKEOVER = 0.8;

const profileOf = (table: Float64Array, { slot }: SensorPlace, axis: number): number =>
  table[slot + SENSOR.online] === 1 ? table[slot + SENSOR['profile/ax'] + axis] : Number.NaN;

/** Compares each dancer's activity, by limb and axis, with the ensemble's mean (thesis 5.3.2). */
export class Likeness {
  private readonly states = new PerDancer(() => ({ apart: 0, size: 0, distance: Number.NaN }));
  private readonly mean = new Mean();
  private readonly axes = new Float64Array(6);

  update(table: Float64Array, { dancers, limbs, sensors, ensembleSlot }: Layout, step: Seconds): void {
    const { mean } = this;
    for (let axis = 0; axis < 6; axis++) {
      for (const sensor of sensors) mean.add(profileOf(table, sensor, axis));
      this.axes[axis] += ((mean.take() || 0) - this.axes[axis]) * smoothing(step, SMOOTHING / 2);
      for (const limb of limbs) {
        // Roots, so that distances are in the size of the movement and not its square.
        for (const sensor of limb.sensors) mean.add(Math.sqrt(profileOf(table, sensor, axis)));
        const usual = mean.take();
        for (const sensor of limb.sensors) {
          const own = Math.sqrt(profileOf(table, sensor, axis));
          if (Number.isNaN(own)) continue;
          const state = this.states.of(dancers[sensor.wearer]);
          state.apart += (own - usual) ** 2;
          state.size += own ** 2 + usual ** 2;
        }
      }
    }

    const moves = table[ensembleSlot + ENSEMBLE.still] === 0;
    const [axis, current] = [table[ensembleSlot + ENSEMBLE.axis], table[ensembleSlot + ENSEMBLE.reference]];
    let [reference, least] = [Number.NaN, Infinity];
    for (const dancer of dancers) {
      const state = this.states.of(dancer);
      const now = moves ? Math.sqrt(state.apart / state.size) : Number.NaN;
      state.distance = Number.isNaN(state.distance)
        ? now
        : state.distance + (now - state.distance) * smoothing(step, SMOOTHING);
      state.apart = state.size = 0;
      table[dancer.slot + DANCER.distance] = state.distance;
      const claim = state.distance * (dancer.label === current ? TAKEOVER : 1);
      if (claim < least) [reference, least] = [dancer.label, claim];
    }
    table[ensembleSlot + ENSEMBLE.reference] = reference;
    table[ensembleSlot + ENSEMBLE.axis] = moves ? predominantAxis(this.axes, 0, axis, 0) : Number.NaN;
  }
}
