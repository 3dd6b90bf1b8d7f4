import type { Seconds, Slot } from '../../base/units.ts';
import { defineFeatures, defineModule, PerSensor, quantity, type SensorHooks } from '../module.ts';

export const TILT = defineFeatures({
  sensor: {
    pitch: quantity('deg', [-90, 90], 'How far x points below the horizon'),
    roll: quantity('deg', [-180, 180], 'Turn about x: 0 with z up'),
  },
});

const RADIANS = Math.PI / 180;
/** The time constants with which the estimate follows the accelerometer. */
const WITH_GYRO: Seconds = 2;
const WITHOUT_GYRO: Seconds = 0.2;
/** In g. A sensor that removes gravity, or lacks an axis, measures less than this and cannot tell where up is. */
const LEAST_GRAVITY = 0.4;

/**
 * A complementary filter for the direction of up, along the sensor's axes. The gyroscope rotates the estimate, and the
 * accelerometer's average corrects it: the accelerations of a limb that stays in place cancel out, and gravity remains.
 */
export class Tilt implements SensorHooks {
  x = 0;
  y = 0;
  z = 0;
  private age: Seconds = 0;
  private readonly previousGyro = new Float64Array(3);

  sample(axes: Float64Array, interval: Seconds, continues: boolean): void {
    if (continues) this.update(axes, interval);
    if (!continues || Number.isNaN(this.x + this.y + this.z)) {
      [this.x, this.y, this.z] = axes;
      this.age = 0;
    }
    for (let axis = 0; axis < 3; axis++) this.previousGyro[axis] = axes[3 + axis];
  }

  frame(table: Float64Array, slot: Slot): void {
    const { x, y, z } = this;
    const isKnown = x * x + y * y + z * z > LEAST_GRAVITY * LEAST_GRAVITY;
    table[slot + TILT.sensor.pitch] = isKnown ? Math.atan2(-x, Math.sqrt(y * y + z * z)) / RADIANS : Number.NaN;
    table[slot + TILT.sensor.roll] = isKnown ? Math.atan2(y, z) / RADIANS : Number.NaN;
  }

  private update(axes: Float64Array, interval: Seconds): void {
    const { previousGyro } = this;
    const half = (RADIANS * interval) / 4;
    const a = (axes[3] + previousGyro[0]) * half;
    const b = (axes[4] + previousGyro[1]) * half;
    const c = (axes[5] + previousGyro[2]) * half;
    const hasGyro = !Number.isNaN(a + b + c);
    if (hasGyro) {
      // The Cayley form of a rotation keeps the vector's length and needs no sine.
      const { x, y, z } = this;
      const u = y * c - z * b;
      const v = z * a - x * c;
      const w = x * b - y * a;
      const scale = 2 / (1 + a * a + b * b + c * c);
      this.x += scale * (u + v * c - w * b);
      this.y += scale * (v + w * a - u * c);
      this.z += scale * (w + u * b - v * a);
    }
    this.age += interval;
    const gain = interval / (Math.min(this.age, hasGyro ? WITH_GYRO : WITHOUT_GYRO) + interval);
    this.x += gain * (axes[0] - this.x);
    this.y += gain * (axes[1] - this.y);
    this.z += gain * (axes[2] - this.z);
  }
}

export const tiltModule = defineModule({
  name: 'tilt',
  features: TILT,
  create: () => ({ sensors: new PerSensor(() => new Tilt()) }),
});
