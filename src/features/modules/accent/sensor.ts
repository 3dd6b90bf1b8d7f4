import type { Seconds } from '../../../base/units.ts';
import type { PerSensor, SensorBuffer, SensorHooks } from '../../module.ts';
import type { SensorIntensity } from '../energy/intensity.ts';
import type { SensorKinematics } from '../kinematics.ts';
import { PeakDetector } from './detector.ts';

interface Needs {
  kinematics: { sensors: PerSensor<SensorKinematics> };
  energy: { sensors: PerSensor<SensorIntensity> };
}

/** Runs one sensor's detector, and reports each peak during the sample that shows it. */
export class SensorPeaks implements SensorHooks {
  readonly detector = new PeakDetector();
  /** The time of the newest sample. */
  time: Seconds = -Infinity;

  constructor(
    readonly sensor: SensorBuffer,
    private readonly needs: Needs,
    private readonly onPeak: (peaks: SensorPeaks) => void,
  ) {}

  sample(_: Float64Array, interval: Seconds, continues: boolean): void {
    if (continues) this.detector.push(this.needs.kinematics.sensors.of(this.sensor), interval);
    else this.detector.reset();
  }

  afterSample(time: Seconds): void {
    this.time = time;
    // After a violent stop the orientation takes seconds to settle, which must not be taken for movement.
    if (this.detector.isPeak && !this.needs.energy.sensors.of(this.sensor).isQuiet) this.onPeak(this);
  }
}
