import type { Seconds, Slot } from '../../../base/units.ts';
import { atan2Degrees } from '../../math/atan2.ts';
import { Quaternion } from '../../math/quaternion.ts';
import type { ModuleContext, PerSensor, SampleTiming, SensorBuffer, SensorHooks } from '../../module.ts';
import type { SensorLevel } from '../level.ts';
import { ORIENTATION } from './features.ts';
import { OrientationFilter } from './filter.ts';
import { FreeFallDetector } from './free-fall.ts';
import { GyroBias } from './gyro-bias.ts';

export type OrientationContext = ModuleContext<{ compass: boolean }, { level: { sensors: PerSensor<SensorLevel> } }>;

/** A unit vector. */
export class Direction {
  x = Number.NaN;
  y = Number.NaN;
  z = Number.NaN;

  /** Becomes the direction of up along the axes of a sensor with this attitude. */
  setToUp(w: number, x: number, y: number, z: number): void {
    this.x = 2 * (x * z - w * y);
    this.y = 2 * (y * z + w * x);
    this.z = 1 - 2 * (x * x + y * y);
  }
}

/** Below this level a sensor may be at rest, and its gyroscope's bias can be measured. */
const CALM = 0.02;
const DEGREES = 180 / Math.PI;
/**
 * A gyroscope's own low-pass filter delays it by a few milliseconds, so the attitude is extrapolated by this long. It is
 * half the delay that the sensor of the BROAD recordings shows against optical tracking, as other sensors may have less.
 */
const GYRO_DELAY: Seconds = 0.002;

const written = new Quaternion();
const writtenUp = new Direction();
const wrap = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);

/** Runs one sensor's filter for each sample, and gives each frame the orientation at that frame's own time. */
export class SensorOrientation implements SensorHooks {
  readonly filter = new OrientationFilter();
  /** The direction of up along the sensor's axes, in its newest frame. It is NaN while it is not known. */
  readonly up = new Direction();
  isOnTrunk = false;
  private readonly bias = new GyroBias();
  private readonly freeFall = new FreeFallDetector();
  /** The filter's results at the previous sample. */
  private readonly previous = { attitude: new Quaternion(), turn: Number.NaN, heading: Number.NaN, lift: Number.NaN };
  private readonly field = new Float64Array(3);
  private sinceField: Seconds = 0;

  constructor(
    private readonly sensor: SensorBuffer,
    private readonly context: OrientationContext,
  ) {}

  sample(axes: Float64Array, { interval, continues }: SampleTiming): void {
    const { filter, previous } = this;
    const { level } = this.context.needs.level.sensors.of(this.sensor);
    previous.attitude.copy(filter.attitude);
    previous.turn = filter.turn;
    previous.heading = filter.heading;
    previous.lift = filter.isKnown ? filter.lift : Number.NaN;
    this.bias.push(axes, interval, continues && level < CALM);
    filter.push(axes, this.bias.value, interval, continues);
    this.freeFall.push(filter.lift, continues ? interval : 0);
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

  write(table: Float64Array, slot: Slot, share: number): void {
    const { filter, previous } = this;
    const { pitch, roll, turn, heading, lift, qw, qx, qy, qz, falling } = ORIENTATION.sensor;
    if (!filter.isKnown) {
      table[slot + pitch] = table[slot + roll] = table[slot + turn] = table[slot + heading] = Number.NaN;
      table[slot + qw] = table[slot + qx] = table[slot + qy] = table[slot + qz] = Number.NaN;
      table[slot + lift] = table[slot + falling] = Number.NaN;
      return;
    }
    const back = Number.isNaN(previous.lift) ? 0 : 1 - share;
    if (back > 0) written.interpolate(previous.attitude, filter.attitude, share);
    else written.copy(filter.attitude);
    const { gyro } = filter;
    const lead = GYRO_DELAY / DEGREES;
    if (!Number.isNaN(filter.turn)) written.turnBy(lead * gyro[0], lead * gyro[1], lead * gyro[2]);
    const { w, x, y, z } = written;
    table[slot + qw] = w;
    table[slot + qx] = x;
    table[slot + qy] = y;
    table[slot + qz] = z;
    const up = writtenUp;
    up.setToUp(w, x, y, z);
    table[slot + pitch] = atan2Degrees(-up.x, Math.sqrt(up.y * up.y + up.z * up.z));
    table[slot + roll] = atan2Degrees(up.y, up.z);
    table[slot + turn] = filter.turn + (back * (previous.turn - filter.turn) || 0);
    table[slot + heading] = Number.isNaN(filter.turn)
      ? Number.NaN
      : wrap(filter.heading + back * wrap(previous.heading - filter.heading));
    table[slot + lift] = filter.lift + (back * (previous.lift - filter.lift) || 0);
    table[slot + falling] = this.freeFall.isAirborne ? 1 : 0;
  }

  frame(table: Float64Array, slot: Slot): void {
    const { qw, qx, qy, qz } = ORIENTATION.sensor;
    this.up.setToUp(table[slot + qw], table[slot + qx], table[slot + qy], table[slot + qz]);
  }
}
