import { z } from 'zod';
import { Mean } from '../../math/mean.ts';
import {
  type DancerPlace,
  defineModule,
  type Layout,
  type ModuleHooks,
  PerSensor,
  type SensorPlace,
} from '../../module.ts';
import { axesModule, isOnline } from '../axes.ts';
import { levelModule } from '../level.ts';
import { ORIENTATION } from './features.ts';
import { type OrientationContext, SensorOrientation } from './sensor.ts';

/** The limbs that move with the body's weight. A sensor that no one has placed is on the `body`. */
const TRUNK = /(body|trunk|torso|chest|sternum|back|spine|belly|waist|belt|hips?|pelvis|sacrum|pocket)$/i;

const [trunkTurn, limbTurn, air] = [new Mean(), new Mean(), new Mean()];

class Orientation implements ModuleHooks {
  readonly sensors: PerSensor<SensorOrientation>;

  constructor(context: OrientationContext) {
    this.sensors = new PerSensor((sensor) => new SensorOrientation(sensor, context));
  }

  /** Makes a sensor's present direction its heading of 0. */
  zero(sensor: SensorPlace): void {
    this.sensors.of(sensor)?.filter.zero();
  }

  layout(_: Float64Array, { sensors }: Layout): void {
    for (const sensor of sensors) this.sensors.of(sensor).isOnTrunk = TRUNK.test(sensor.limb);
  }

  /** A dancer turns as the trunk does. Without a sensor there the limbs are averaged, and their swings partly cancel. */
  dancer(table: Float64Array, { slot, sensors }: DancerPlace): void {
    for (const sensor of sensors) {
      if (!isOnline(table, sensor)) continue;
      const state = this.sensors.of(sensor);
      (state.isOnTrunk ? trunkTurn : limbTurn).add(table[sensor.slot + ORIENTATION.sensor.turn]);
      if (state.isOnTrunk) air.add(table[sensor.slot + ORIENTATION.sensor.falling]);
    }
    const ofTrunk = trunkTurn.take();
    const ofLimbs = limbTurn.take();
    table[slot + ORIENTATION.dancer.turn] = Number.isNaN(ofTrunk) ? ofLimbs : ofTrunk;
    table[slot + ORIENTATION.dancer.air] = Math.round(air.take());
  }
}

/** It runs from each sensor's first sample, so that a heading does not depend on when it is first read. */
export const orientationModule = defineModule({
  name: 'orientation',
  features: ORIENTATION,
  settings: { compass: z.boolean().default(false).describe("Whether a sensor's magnetometer holds its heading") },
  liveSettings: ['compass'],
  needs: { axes: axesModule, level: levelModule },
  create: (context) => new Orientation(context),
});
