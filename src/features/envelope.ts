import { SENSOR } from './catalogue.ts';
import { Mean } from './mean.ts';
import { RunningMedian } from './running-median.ts';
import { RunningVariance } from './running-variance.ts';
import { type FeaturesConfig, framesIn } from './schema.ts';

/** The full scale of the thesis's sensors, in g and deg/s. Dividing by it lets the thesis's thresholds carry over. */
const FULL_SCALE = [10, 10, 10, 1200, 1200, 1200];

/** One sensor's windowed variance and its median-smoothed envelope (thesis 5.2.2). */
export class Envelope {
  private readonly variances: RunningVariance[];
  private readonly medians: RunningMedian[];
  private readonly variance = new Mean();
  private readonly activity = new Mean();

  constructor(config: FeaturesConfig) {
    const { windowMs, medianMs } = config.activity;
    this.variances = FULL_SCALE.map(() => new RunningVariance(framesIn(windowMs, config, 2)));
    this.medians = FULL_SCALE.map(() => new RunningMedian(framesIn(medianMs, config)));
  }

  /** Reads the axes from a sensor's block, and writes the variance, the profile and the activity there. */
  update(block: Float64Array, at: number, continues: boolean): void {
    for (let axis = 0; axis < FULL_SCALE.length; axis++) {
      const value = block[at + SENSOR.ax + axis];
      const isAbsent = Number.isNaN(value);
      if (isAbsent || !continues) {
        this.variances[axis].reset();
        this.medians[axis].reset();
      }
      const variance = isAbsent ? Number.NaN : this.variances[axis].push(value / FULL_SCALE[axis]);
      const profile = Number.isNaN(variance) ? Number.NaN : this.medians[axis].push(variance);
      block[at + SENSOR['profile/ax'] + axis] = profile;
      this.variance.add(variance);
      this.activity.add(profile);
    }
    block[at + SENSOR.variance] = this.variance.take();
    block[at + SENSOR.activity] = this.activity.take();
  }
}
