import type { Hertz, Milliseconds, Slot } from '../../../base/units.ts';
import { framesIn } from '../../core/settings.ts';
import { RunningMedian } from '../../math/running-median.ts';
import { RunningVariance } from '../../math/running-variance.ts';
import { ACTIVITY } from './features.ts';

/** The full scale of the thesis's sensors, in g and deg/s. Dividing by it lets the thesis's thresholds carry over. */
const FULL_SCALE = [10, 10, 10, 1200, 1200, 1200];
const SCALE = Float64Array.from(FULL_SCALE, (full) => 1 / full);

/** One sensor's windowed variance and its median-smoothed envelope (thesis 5.2.2). */
export class Envelope {
  private readonly variances: RunningVariance[];
  private readonly medians: RunningMedian[];

  constructor(rate: Hertz, { windowMs, medianMs }: { windowMs: Milliseconds; medianMs: Milliseconds }) {
    this.variances = FULL_SCALE.map(() => new RunningVariance(framesIn(windowMs, rate, 2)));
    this.medians = FULL_SCALE.map(() => new RunningMedian(framesIn(medianMs, rate)));
  }

  /** Writes the sensor's variance, profile and activity. */
  update(table: Float64Array, slot: Slot, axes: Float64Array, continues: boolean): void {
    // The sums are local variables, and not `Mean`s, because this is the engine's hottest loop.
    const profileSlot = slot + ACTIVITY.sensor['profile/ax'];
    let varianceSum = 0;
    let varianceCount = 0;
    let profileSum = 0;
    let profileCount = 0;
    for (let axis = 0; axis < 6; axis++) {
      const value = axes[axis];
      const isAbsent = Number.isNaN(value);
      if (isAbsent || !continues) {
        this.variances[axis].reset();
        this.medians[axis].reset();
      }
      table[profileSlot + axis] = Number.NaN;
      if (isAbsent) continue;
      const variance = this.variances[axis].push(value * SCALE[axis]);
      if (Number.isNaN(variance)) continue;
      varianceSum += variance;
      varianceCount++;
      const profile = this.medians[axis].push(variance);
      if (Number.isNaN(profile)) continue;
      table[profileSlot + axis] = profile;
      profileSum += profile;
      profileCount++;
    }
    table[slot + ACTIVITY.sensor.variance] = varianceSum / varianceCount;
    table[slot + ACTIVITY.sensor.activity] = profileSum / profileCount;
  }
}
