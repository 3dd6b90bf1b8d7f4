import type { Seconds } from '../../../base/units.ts';
import type { PerSensor, SampleTiming, SensorBuffer, SensorHooks } from '../../module.ts';
import type { SensorIntensity } from '../energy/intensity.ts';
import type { SensorKinematics } from '../kinematics.ts';
import { PeakDetector } from './detector.ts';

interface Needs {
  kinematics: { sensors: PerSensor<SensorKinematics> };
  energy: { sensors: PerSensor<SensorIntensity> };
}

/** After a gap, it takes about this long to tell which way is up. */
const SETTLING: Seconds = 0.2;

/** Runs one sensor's detector, and reports each peak during the sample that shows it. */
export class SensorPeaks implements SensorHooks {
  readonly detector = new PeakDetector();
  /** The time of the newest sample. */
  time: Seconds = -Infinity;
  private sinceGap: Seconds = 0;

  constructor(
    readonly sensor: SensorBuffer,
    private readonly needs: Needs,
    private readonly onPeak: (peaks: SensorPeaks) => void,
  ) {}

  sample(_: Float64Array, { interval, continues }: SampleTiming): void {
    this.sinceGap = continues ? this.sinceGap + interval : 0;
    if (continues) this.detector.push(this.needs.kinematics.sensors.of(this.sensor), interval);
    else this.detector.reset();
  }

  afterSample(time: Seconds): void {
    this.time = time;
    if (!this.detector.isPeak || this.sinceGap < SETTLING) return;
    // After a violent stop the orientation takes seconds to settle, which must not be taken for movement.
    if (!this.needs.energy.sensors.of(this.sensor).isQuiet) this.onPeak(this);
  }
}
