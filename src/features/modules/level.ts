import type { Range, Seconds, Slot } from '../../base/units.ts';
import { Mean } from '../math/mean.ts';
import {
  type DancerPlace,
  defineFeatures,
  defineModule,
  fraction,
  type Layout,
  PerSensor,
  quantity,
  type SampleTiming,
  type SensorHooks,
  zeroWhenOffline,
} from '../module.ts';
import { anyOnline, axesModule, isOnline, meanOverSensors } from './axes.ts';

const JERK: Range = [0, 50];

export const LEVEL = defineFeatures({
  sensor: {
    level: zeroWhenOffline(fraction('How hard the sensor moves: it rises at once and falls smoothly')),
    jerk: zeroWhenOffline(quantity('g/s', JERK, 'How fast the acceleration changes')),
  },
  dancer: { level: fraction("Level of the dancer's sensors, the busiest counting most") },
  dancerLimb: { level: fraction('Level of the sensor on this limb') },
  ensemble: { level: fraction('Mean level of the dancers'), jerk: quantity('g/s', JERK, 'Mean jerk of the sensors') },
});

/** The time constant of the high-pass filter that removes gravity and posture from the acceleration. */
const HIGH_PASS: Seconds = 0.3;
/** The rotation, in deg/s, that counts as much as 1 g. */
const DEGREES_PER_G = 350;
/** In g: less than `NOISE` gives a level of 0, and `HALF_LEVEL` more than that gives 0.5. */
const NOISE = 0.07;
const HALF_LEVEL = 0.9;
const ATTACK: Seconds = 0.006;
const RELEASE: Seconds = 0.25;
/** Jerk is measured over at least about this long, so that it means the same at any sample rate. */
const JERK_SPAN: Seconds = 0.01;

/** An envelope follower that is updated at each sample, without waiting for a frame or a window. */
export class SensorLevel implements SensorHooks {
  level = 0;
  jerk = 0;
  /** The newest acceleration without gravity and posture, in g. */
  readonly highPassed = new Float64Array(3);
  private readonly lowPassed = new Float64Array(3);
  private readonly slope = new Float64Array(3);
  private readonly previous = new Float64Array(3);

  sample(axes: Float64Array, { interval, continues }: SampleTiming): void {
    const { lowPassed, highPassed, slope, previous } = this;
    if (!continues) {
      for (let axis = 0; axis < 3; axis++) lowPassed[axis] = previous[axis] = axes[axis];
      slope.fill(0);
      highPassed.fill(0);
      this.level = this.jerk = 0;
      return;
    }
    let power = 0;
    let jerk = 0;
    const lowPassGain = interval / (HIGH_PASS + interval);
    const slopeGain = Math.min(1, interval / JERK_SPAN);
    for (let axis = 0; axis < 3; axis++) {
      const value = axes[axis];
      if (Number.isNaN(lowPassed[axis] + value)) lowPassed[axis] = value;
      highPassed[axis] = value - lowPassed[axis] || 0;
      lowPassed[axis] += lowPassGain * highPassed[axis];
      slope[axis] += slopeGain * (((value - previous[axis]) / interval || 0) - slope[axis]);
      previous[axis] = value;
      const rotation = axes[3 + axis] / DEGREES_PER_G || 0;
      power += highPassed[axis] * highPassed[axis] + rotation * rotation;
      jerk += slope[axis] * slope[axis];
    }
    this.jerk = Math.sqrt(jerk);
    const drive = Math.max(0, Math.sqrt(power) - NOISE) / HALF_LEVEL;
    const target = drive / Math.sqrt(3 + drive * drive);
    this.level += (target - this.level) * (interval / ((target > this.level ? ATTACK : RELEASE) + interval));
    if (this.level < 1e-4) this.level = 0;
  }

  /** Both describe the interval that ends at the newest sample, so they hold for any frame within it. */
  write(table: Float64Array, slot: Slot): void {
    table[slot + LEVEL.sensor.level] = this.level;
    table[slot + LEVEL.sensor.jerk] = this.jerk;
  }
}

const mean = new Mean();

function computeDancer(table: Float64Array, { slot, sensors }: DancerPlace): void {
  for (const sensor of sensors) {
    const level = table[sensor.slot + LEVEL.sensor.level];
    table[sensor.limbSlot + LEVEL.dancerLimb.level] = level;
    if (isOnline(table, sensor)) mean.add(level * level);
  }
  table[slot + LEVEL.dancer.level] = Math.sqrt(mean.take()) || 0;
}

function computeEnsemble(table: Float64Array, { dancers, sensors, ensembleSlot }: Layout): void {
  for (const dancer of dancers) if (anyOnline(table, dancer.sensors)) mean.add(table[dancer.slot + LEVEL.dancer.level]);
  table[ensembleSlot + LEVEL.ensemble.level] = mean.take() || 0;
  table[ensembleSlot + LEVEL.ensemble.jerk] = meanOverSensors(table, sensors, LEVEL.sensor.jerk);
}

/** How hard and how abruptly each sensor moves, with the least possible delay. */
export const levelModule = defineModule({
  name: 'level',
  features: LEVEL,
  needs: { axes: axesModule },
  create: () => ({ sensors: new PerSensor(() => new SensorLevel()), dancer: computeDancer, ensemble: computeEnsemble }),
});
