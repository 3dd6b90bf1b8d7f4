import { SENSOR } from '../../catalogue.ts';
import { RunningMedian } from '../../math/running-median.ts';
import { RunningVariance } from '../../math/running-variance.ts';
import { type FeaturesConfig, framesIn } from '../../schema.ts';

/** The full scale of the thesis's sensors, in g and deg/s. Dividing by it lets the thesis's thresholds carry over. */
const FULL_SCALE = [10, 10, 10, 1200, 1200, 1200];
const SCALE = Float64Array.from(FULL_SCALE, (full) => 1 / full);
const { ax: AXES_AT, 'profile/ax': PROFILE_AT } = SENSOR;

/** One sensor's windowed variance and its median-smoothed envelope (thesis 5.2.2). */
export class Envelope {
  private readonly variances: RunningVariance[];
  private readonly medians: RunningMedian[];

  constructor(config: FeaturesConfig) {
    const { windowMs, medianMs } = config.activity;
    this.variances = FULL_SCALE.map(() => new RunningVariance(framesIn(windowMs, config, 2)));
    this.medians = FULL_SCALE.map(() => new RunningMedian(framesIn(medianMs, config)));
  }

  /** Reads the axes from a sensor's block, and writes the variance, the profile and the activity there. */
  update(block: Float64Array, at: number, continues: boolean): void {
    // Sums in local variables: this loop is the hottest in the engine.
    let variances = 0;
    let varied = 0;
    let profiles = 0;
    let profiled = 0;
    for (let axis = 0; axis < 6; axis++) {
      const value = block[at + AXES_AT + axis];
      const isAbsent = Number.isNaN(value);
      if (isAbsent || !continues) {
        this.variances[axis].reset();
        this.medians[axis].reset();
      }
      block[at + PROFILE_AT + axis] = Number.NaN;
      if (isAbsent) continue;
      const variance = this.variances[axis].push(value * SCALE[axis]);
      if (Number.isNaN(variance)) continue;
      variances += variance;
      varied++;
      const profile = this.medians[axis].push(variance);
      if (Number.isNaN(profile)) continue;
      block[at + PROFILE_AT + axis] = profile;
      profiles += profile;
      profiled++;
    }
    block[at + SENSOR.variance] = variances / varied;
    block[at + SENSOR.activity] = profiles / profiled;
  }
}
