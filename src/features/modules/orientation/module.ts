import { z } from 'zod';
import type { Frame, Range, Seconds, Slot } from '../../../base/units.ts';
import { Mean } from '../../math/mean.ts';
import { copyRing } from '../../math/ring.ts';
import {
  type DancerPlace,
  defineFeatures,
  defineModule,
  fraction,
  type Layout,
  type ModuleContext,
  type ModuleHooks,
  PerSensor,
  quantity,
  type SensorBuffer,
  type SensorHooks,
  type SensorPlace,
} from '../../module.ts';
import { axesModule, isOnline } from '../axes.ts';
import { levelModule, type SensorLevel } from '../level.ts';
import { OrientationFilter } from './filter.ts';
import { FreeFallDetector } from './free-fall.ts';
import { GyroBias } from './gyro-bias.ts';

const TURN: Range = [-720, 720];
const quaternion = (part: string) => quantity('', [-1, 1], `The orientation as a quaternion: its ${part}`);

export const ORIENTATION = defineFeatures({
  sensor: {
    turn: quantity('deg/s', TURN, 'Rotation about the vertical, positive anticlockwise from above'),
    heading: quantity('deg', [-180, 180], 'Where the sensor points: 0 at the start, or at the last zero'),
    lift: quantity('g', [-1, 2], 'Acceleration upwards, without gravity'),
    qw: quaternion('w'),
    qx: quaternion('x'),
    qy: quaternion('y'),
    qz: quaternion('z'),
  },
  dancer: {
    turn: quantity('deg/s', TURN, "The dancer's rotation about the vertical, positive anticlockwise from above"),
    air: fraction('1 while off the ground; absent without a sensor on the trunk'),
  },
});

/** Below this level a sensor may be at rest, and its gyroscope's bias can be measured. */
const CALM = 0.02;

/** The limbs that move with the body's weight. A sensor that no one has placed is on the `body`. */
const TRUNK = /(body|trunk|torso|chest|sternum|back|spine|belly|waist|belt|hips?|pelvis|sacrum|pocket)$/i;

type Context = ModuleContext<{ compass: boolean }, { level: { sensors: PerSensor<SensorLevel> } }>;

class SensorOrientation implements SensorHooks {
  readonly filter = new OrientationFilter();
  isOnTrunk = false;
  private readonly bias = new GyroBias();
  private readonly freeFall = new FreeFallDetector();
  /** A ring that says for each frame whether the sensor was in free fall. */
  private airborne: Float64Array;
  private readonly field = new Float64Array(3);
  private sinceField: Seconds = 0;

  constructor(
    private readonly sensor: SensorBuffer,
    private readonly context: Context,
  ) {
    this.airborne = new Float64Array(sensor.capacity).fill(Number.NaN);
  }

  /** 1, 0 or NaN, for the frame that the table has of this sensor. */
  get isAirborne(): number {
    return this.airborne[this.sensor.tableFrame & (this.airborne.length - 1)];
  }

  sample(axes: Float64Array, interval: Seconds, continues: boolean): void {
    const { level } = this.context.needs.level.sensors.of(this.sensor);
    this.bias.push(axes, interval, continues && level < CALM);
    this.filter.push(axes, this.bias.value, interval, continues);
    this.freeFall.push(this.filter.lift, continues ? interval : 0);
    this.sinceField += interval;
  }

  extras({ mx, my, mz }: Record<string, number>): void {
    if (!this.context.settings.compass || !Number.isFinite(mx + my + mz)) return;
    this.field[0] = mx;
    this.field[1] = my;
    this.field[2] = mz;
    this.filter.correctHeading(this.field, Math.min(this.sinceField, 1));
    this.sinceField = 0;
  }

  frame(table: Float64Array, slot: Slot, _axes: Float64Array, _continues: boolean, frame: Frame): void {
    const { filter } = this;
    const { attitude, isKnown } = filter;
    const { turn, heading, lift, qw, qx, qy, qz } = ORIENTATION.sensor;
    table[slot + turn] = isKnown ? filter.turn : Number.NaN;
    table[slot + heading] = isKnown && !Number.isNaN(filter.turn) ? filter.heading : Number.NaN;
    table[slot + lift] = isKnown ? filter.lift : Number.NaN;
    table[slot + qw] = isKnown ? attitude.w : Number.NaN;
    table[slot + qx] = isKnown ? attitude.x : Number.NaN;
    table[slot + qy] = isKnown ? attitude.y : Number.NaN;
    table[slot + qz] = isKnown ? attitude.z : Number.NaN;
    this.airborne[frame & (this.airborne.length - 1)] = isKnown ? Number(this.freeFall.isAirborne) : Number.NaN;
  }

  growHistory(): void {
    const { capacity, head } = this.sensor;
    this.airborne = copyRing(this.airborne, new Float64Array(capacity).fill(Number.NaN), 1, head);
  }
}

const [trunkTurn, limbTurn, air] = [new Mean(), new Mean(), new Mean()];

class Orientation implements ModuleHooks {
  readonly sensors: PerSensor<SensorOrientation>;

  constructor(context: Context) {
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
      if (state.isOnTrunk) air.add(state.isAirborne);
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
