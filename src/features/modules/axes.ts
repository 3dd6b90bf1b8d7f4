import { Mean, magnitude } from '../math/mean.ts';
import {
  defineFeatures,
  defineModule,
  fraction,
  PerSensor,
  quantity,
  type SensorHooks,
  type SensorPlace,
  zeroWhenOffline,
} from '../module.ts';

const acceleration = (axis: string) => quantity('g', [-4, 4], `Acceleration along ${axis}`);
const rotation = (axis: string) => quantity('deg/s', [-1000, 1000], `Rotation about ${axis}`);

export const AXIS_NAMES = ['ax', 'ay', 'az', 'gx', 'gy', 'gz'];

export const AXES = defineFeatures({
  sensor: {
    ax: acceleration('x'),
    ay: acceleration('y'),
    az: acceleration('z'),
    gx: rotation('x'),
    gy: rotation('y'),
    gz: rotation('z'),
    accel: quantity('g', [0, 4], 'Length of the acceleration vector'),
    gyro: quantity('deg/s', [0, 1000], 'Length of the rotation vector'),
    online: zeroWhenOffline(fraction('1 while samples arrive, 0 once the sensor has gone silent')),
  },
});

export const isOnline = (table: Float64Array, { slot }: SensorPlace): boolean => table[slot + AXES.sensor.online] === 1;

export function anyOnline(table: Float64Array, sensors: readonly SensorPlace[]): boolean {
  for (const sensor of sensors) if (isOnline(table, sensor)) return true;
  return false;
}

const mean = new Mean();

/** The mean of a sensor feature over the sensors that are online, or 0 if none is. */
export function meanOverSensors(table: Float64Array, sensors: readonly SensorPlace[], offset: number): number {
  if (!anyOnline(table, sensors)) return 0;
  for (const sensor of sensors) if (isOnline(table, sensor)) mean.add(table[sensor.slot + offset]);
  return mean.take();
}

const copyAxes: SensorHooks = {
  frame(table, slot, axes) {
    const { ax, accel, gyro, online } = AXES.sensor;
    for (let axis = 0; axis < 6; axis++) table[slot + ax + axis] = axes[axis];
    table[slot + accel] = magnitude(axes, 0);
    table[slot + gyro] = magnitude(axes, 3);
    table[slot + online] = 1;
  },
};

/** Each sensor's readings, their magnitudes, and whether it is online. */
export const axesModule = defineModule({
  name: 'axes',
  features: AXES,
  create: () => ({ sensors: new PerSensor(() => copyAxes) }),
});
