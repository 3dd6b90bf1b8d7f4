import type { Seconds } from '../../base/units.ts';
import { defineModule, PerSensor, type SampleTiming, type SensorBuffer, type SensorHooks } from '../module.ts';
import { levelModule, type SensorLevel } from './level.ts';
import { orientationModule } from './orientation/module.ts';
import type { SensorOrientation } from './orientation/sensor.ts';

/** 1 g in m/s². */
export const GRAVITY = 9.81;
/** The time constant with which the velocity leaks away, so that errors in the acceleration do not add up. */
const LEAK: Seconds = 0.6;
/**
 * The acceleration's mean over about this long is taken for an error of the tilt or of the accelerometer. An error of 3%
 * would otherwise seem to be a steady 0.2 m/s.
 */
const OFFSET_MEMORY: Seconds = 2;

interface Needs {
  level: { sensors: PerSensor<SensorLevel> };
  orientation: { sensors: PerSensor<SensorOrientation> };
}

/** One sensor's acceleration and velocity at its newest sample. */
export class SensorKinematics implements SensorHooks {
  /** Whether the vectors are in the room's axes, where z is up. A sensor that cannot tell where up is keeps its own. */
  isUpright = false;
  /** Without gravity, in g. */
  readonly acceleration = new Float64Array(3);
  /** In m/s. A steady velocity fades to 0. */
  readonly velocity = new Float64Array(3);
  private readonly offset = new Float64Array(3);

  constructor(
    private readonly sensor: SensorBuffer,
    private readonly needs: Needs,
  ) {}

  sample(_: Float64Array, { interval, continues }: SampleTiming): void {
    const { needs, sensor, acceleration, offset, velocity } = this;
    const { filter } = needs.orientation.sensors.of(sensor);
    this.isUpright = filter.isKnown;
    const measured = this.isUpright ? filter.acceleration : needs.level.sensors.of(sensor).highPassed;
    const gain = continues ? interval / (OFFSET_MEMORY + interval) : 0;
    const kept = continues ? LEAK / (LEAK + interval) : 0;
    for (let axis = 0; axis < 3; axis++) {
      acceleration[axis] = measured[axis] - offset[axis];
      offset[axis] += gain * acceleration[axis];
      velocity[axis] = kept * (velocity[axis] + GRAVITY * acceleration[axis] * interval);
    }
  }
}

/** It has no features. It prepares the vectors from which accents and sharpness are found. */
export const kinematicsModule = defineModule({
  name: 'kinematics',
  needs: { level: levelModule, orientation: orientationModule },
  create: ({ needs }) => ({ sensors: new PerSensor((sensor) => new SensorKinematics(sensor, needs)) }),
});
