import type { Seconds } from '../../../base/units.ts';
import type { PerSensor, SensorPlace } from '../../module.ts';
import type { SensorPeaks } from './sensor.ts';
import { AccentStrength } from './strength.ts';

/** In g. Noise, and the sway of someone who stands, stay below this. */
const LEAST_FORCE = 0.03;
/** A peak must be this many times the recent mean size of the force. */
const ABOVE_AMBIENT = 0.9;
/** Peaks closer together than this are one accent, such as a heel's strike and the weight that follows it. */
const SAME_ACCENT: Seconds = 0.185;
/** After this long, a peak that is this many times the last accent is a new one, as that was only its preparation. */
const [OVERRIDE_AFTER, OVERRIDE] = [0.095, 2];
/** An accent hides its rebound: the next must exceed this multiple of it, which decays with this time constant. */
const MASK = 1.7;
const MASK_DECAY: Seconds = 0.25;
/** Another sensor's force adds to a peak if its newest sample is this close in time. */
const SIMULTANEOUS: Seconds = 0.05;

/**
 * Arms move several times harder than hips, so a sensor's force is scaled towards the mean of the dancer's sensors. The
 * weight is at most 3, so that the noise of a limb at rest stays small.
 */
const weightOf = (ambient: number, meanAmbient: number): number => (3 * meanAmbient) / (2 * ambient + meanAmbient);

/** Decides which peaks of one dancer's sensors are accents, and how strong they are against that dancer's recent ones. */
export class AccentSelector {
  private readonly strength = new AccentStrength();
  private lastTime: Seconds = -Infinity;
  private lastForce = 0;

  constructor(private readonly peaks: PerSensor<SensorPeaks>) {}

  /**
   * Returns the strength of the accent, or 0 if the peak is none.
   * @param places All of the dancer's sensors.
   */
  select(peak: SensorPeaks, places: readonly SensorPlace[]): number {
    const { time, detector } = peak;
    if (detector.force < LEAST_FORCE) return 0;
    let count = 0;
    let meanAmbient = 0;
    for (const place of places) {
      const other = this.peaks.of(place);
      if (Math.abs(other.time - time) <= SIMULTANEOUS) meanAmbient += (other.detector.ambient - meanAmbient) / ++count;
    }
    const own = detector.force * weightOf(detector.ambient, meanAmbient);
    let force = 0;
    let ambient = 0;
    for (const place of places) {
      const other = this.peaks.of(place);
      if (Math.abs(other.time - time) > SIMULTANEOUS) continue;
      const weight = weightOf(other.detector.ambient, meanAmbient);
      // The accent belongs to the sensor that feels it most, and comes with that sensor's own peak.
      if (other.detector.force * weight > own) return 0;
      force += (Math.max(0, other.detector.force) * weight) / count;
      ambient += (other.detector.ambient * weight) / count;
    }
    return force > ABOVE_AMBIENT * ambient && this.isDistinct(force, time) ? this.accept(force, time) : 0;
  }

  /** A sensor that sends in bursts may report a peak from before the last accent. That is too late to be played. */
  private isDistinct(force: number, time: Seconds): boolean {
    const elapsed = time - this.lastTime;
    if (elapsed < SAME_ACCENT) return elapsed > OVERRIDE_AFTER && force > OVERRIDE * this.lastForce;
    return force > MASK * this.lastForce * Math.exp(-elapsed / MASK_DECAY);
  }

  private accept(force: number, time: Seconds): number {
    this.lastTime = time;
    this.lastForce = force;
    return this.strength.of(force);
  }
}
