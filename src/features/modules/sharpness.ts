import { clamp, type Hertz, type Seconds, type Slot } from '../../base/units.ts';
import { Mean } from '../math/mean.ts';
import {
  type DancerPlace,
  defineFeatures,
  defineModule,
  fraction,
  type Layout,
  PerSensor,
  type SampleTiming,
  type SensorBuffer,
  type SensorHooks,
} from '../module.ts';
import { ENERGY } from './energy/features.ts';
import type { SensorIntensity } from './energy/intensity.ts';
import { energyModule } from './energy/module.ts';
import { GRAVITY, kinematicsModule, type SensorKinematics } from './kinematics.ts';

export const SHARPNESS = defineFeatures({
  sensor: {
    sharpness: fraction('From smooth, sustained movement (0) to sharp starts and stops (1); absent in stillness'),
  },
  dancer: { sharpness: fraction("Sharpness of the dancer's sensors, the busiest counting most; absent in stillness") },
  ensemble: { sharpness: fraction('Mean sharpness of the dancers who move') },
});

/** The time constant of the low-pass filter that keeps noise and a strap's vibration out of the acceleration. */
const LOW_PASS: Seconds = 0.025;
/** The time constant with which the sizes of the acceleration and the velocity are averaged. */
const MEMORY: Seconds = 0.5;
/** In m/s. It is added to the speed, so that the noise of a sensor that only turns on the spot does not seem sharp. */
const LEAST_SPEED = 0.02;
/** Even oscillations at these rates have a sharpness of 0 and of 1. Nearly all of AIST++'s dancing lies between them. */
const [SMOOTH, SHARP]: Hertz[] = [0.7, 3];
/** A held pose is part of sharp dancing, so the value is kept for this long after a stop. */
const HOLD: Seconds = 1;
/** In g. It is added to each sensor's weight, so that a dancer who holds a pose keeps a value. */
const LEAST_WEIGHT = 0.01;
/** The value changes slowly, so it is worked out only this often. */
const UPDATE_INTERVAL: Seconds = 0.035;
const SPAN = Math.log(SHARP / SMOOTH);

interface Needs {
  kinematics: { sensors: PerSensor<SensorKinematics> };
  energy: { sensors: PerSensor<SensorIntensity> };
}

/**
 * The mean acceleration divided by the mean speed, which is how quickly the movement changes whatever its size. It is low
 * for a sweep that keeps going, and high for a move that starts and stops at once.
 */
class SensorSharpness implements SensorHooks {
  private readonly smoothed = new Float64Array(3);
  private acceleration = 0;
  private speed = 0;
  private value = Number.NaN;
  private sinceUpdate: Seconds = 0;
  private stillFor: Seconds = Infinity;

  constructor(
    private readonly sensor: SensorBuffer,
    private readonly needs: Needs,
  ) {}

  sample(_: Float64Array, { interval, continues }: SampleTiming): void {
    this.stillFor = this.needs.energy.sensors.of(this.sensor).value > 0 ? 0 : this.stillFor + interval;
    if (this.stillFor > HOLD) {
      this.acceleration = this.speed = 0;
      this.value = Number.NaN;
    }
    if (!continues || this.stillFor > 0) return;
    const { smoothed } = this;
    const { acceleration, velocity } = this.needs.kinematics.sensors.of(this.sensor);
    const lowPassGain = Math.min(1, interval / (LOW_PASS + interval / 2));
    let accelerationSquared = 0;
    let speedSquared = 0;
    for (let axis = 0; axis < 3; axis++) {
      smoothed[axis] += lowPassGain * (acceleration[axis] - smoothed[axis]);
      accelerationSquared += smoothed[axis] * smoothed[axis];
      speedSquared += velocity[axis] * velocity[axis];
    }
    const gain = interval / (MEMORY + interval);
    this.acceleration += gain * (GRAVITY * Math.sqrt(accelerationSquared) - this.acceleration);
    this.speed += gain * (Math.sqrt(speedSquared) - this.speed);
    this.sinceUpdate += interval;
    if (this.sinceUpdate < UPDATE_INTERVAL) return;
    this.sinceUpdate = 0;
    const rate = this.acceleration / (this.speed + LEAST_SPEED) / (2 * Math.PI);
    this.value = rate > 0 ? clamp(Math.log(rate / SMOOTH) / SPAN, 0, 1) : Number.NaN;
  }

  write(table: Float64Array, slot: Slot): void {
    table[slot + SHARPNESS.sensor.sharpness] = this.value;
  }
}

function computeDancer(table: Float64Array, { slot, sensors }: DancerPlace): void {
  let sum = 0;
  let weight = 0;
  for (const sensor of sensors) {
    const sharpness = table[sensor.slot + SHARPNESS.sensor.sharpness];
    if (Number.isNaN(sharpness)) continue;
    const intensity = table[sensor.slot + ENERGY.sensor.intensity] + LEAST_WEIGHT;
    sum += intensity * sharpness;
    weight += intensity;
  }
  table[slot + SHARPNESS.dancer.sharpness] = sum / weight;
}

const mean = new Mean();

function computeEnsemble(table: Float64Array, { dancers, ensembleSlot }: Layout): void {
  for (const { slot } of dancers) mean.add(table[slot + SHARPNESS.dancer.sharpness]);
  table[ensembleSlot + SHARPNESS.ensemble.sharpness] = mean.take();
}

/** The quality of a movement, from smooth to sharp. */
export const sharpnessModule = defineModule({
  name: 'sharpness',
  features: SHARPNESS,
  needs: { kinematics: kinematicsModule, energy: energyModule },
  create: ({ needs }) => ({
    sensors: new PerSensor((sensor) => new SensorSharpness(sensor, needs)),
    dancer: computeDancer,
    ensemble: computeEnsemble,
  }),
});
