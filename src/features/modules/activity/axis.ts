import type { Layout } from '../../module.ts';
import { AXIS_NAMES } from '../axes.ts';

/** Another axis replaces the current one when it is this many times as active. */
const HYSTERESIS = 1.25;

/** Follows which of the six axes is the most active. */
export class PredominantAxis {
  private readonly labels: number[];
  private current = -1;

  constructor({ labels }: Layout) {
    this.labels = AXIS_NAMES.map((name) => labels.indexOf(name));
  }

  /** Takes six activities that begin at `at`. Returns the axis's label, or NaN if none is above `least`. */
  update(activities: Float64Array, at: number, least: number): number {
    let best = -1;
    let most = least;
    for (let axis = 0; axis < 6; axis++) {
      const activity = activities[at + axis] * (axis === this.current ? HYSTERESIS : 1);
      if (activity > most) {
        most = activity;
        best = axis;
      }
    }
    this.current = best;
    return best < 0 ? Number.NaN : this.labels[best];
  }
}
