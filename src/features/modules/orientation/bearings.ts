import type { Frame, Seconds } from '../../../base/units.ts';
import { DANCER_ORIENTATION, ORIENTATION, SENSOR } from '../../catalogue.ts';
import type { DancerPlace, SensorPlace } from '../../core/layout.ts';
import { Mean } from '../../math/mean.ts';
import { Flight } from './flight.ts';
import { Orientation } from './orientation.ts';

/** A row has the sensor's features, and then whether it is in the air. */
const AIR = Object.keys(ORIENTATION).length;
const WIDTH = AIR + 1;

/** What one sensor's orientation gives, kept for each frame until the other sensors have caught up. */
export class Bearings {
  readonly orientation = new Orientation();
  private readonly flight = new Flight();
  private readonly rows: Float64Array;
  private readonly field = new Float64Array(3);
  private sinceField: Seconds = 0;

  constructor(private readonly capacity: number) {
    this.rows = new Float64Array(capacity * WIDTH).fill(Number.NaN);
  }

  sample(values: Float64Array, bias: Float64Array, interval: Seconds, continues: boolean): void {
    this.orientation.push(values, bias, interval, continues);
    this.flight.push(this.orientation.lift, continues ? interval : 0);
    this.sinceField += interval;
  }

  /** Lets a magnetometer's reading, if there is one among these, hold the heading. */
  hold({ mx, my, mz }: Record<string, number>): void {
    if (!Number.isFinite(mx + my + mz)) return;
    this.field[0] = mx;
    this.field[1] = my;
    this.field[2] = mz;
    this.orientation.hold(this.field, Math.min(this.sinceField, 1));
    this.sinceField = 0;
  }

  frame(frame: Frame): void {
    const { rows, orientation } = this;
    const { attitude, turn } = orientation;
    const at = (frame % this.capacity) * WIDTH;
    rows[at + ORIENTATION.turn] = turn;
    rows[at + ORIENTATION.heading] = Number.isNaN(turn) ? turn : orientation.heading;
    rows[at + ORIENTATION.lift] = orientation.lift;
    rows[at + ORIENTATION.qw] = attitude.w;
    rows[at + ORIENTATION.qx] = attitude.x;
    rows[at + ORIENTATION.qy] = attitude.y;
    rows[at + ORIENTATION.qz] = attitude.z;
    rows[at + AIR] = Number(this.flight.isAirborne);
    if (!orientation.isKnown) rows.fill(Number.NaN, at, at + WIDTH);
  }

  /** @param frame -1 for a sensor that is offline. */
  show(frame: Frame, table: Float64Array, { orientationSlots }: SensorPlace): void {
    for (let i = 0; i < AIR; i++) if (orientationSlots[i] >= 0) table[orientationSlots[i]] = this.valueAt(i, frame);
  }

  valueAt(offset: number, frame: Frame): number {
    return frame >= 0 ? this.rows[(frame % this.capacity) * WIDTH + offset] : Number.NaN;
  }
}

const [trunk, limbs, air] = [new Mean(), new Mean(), new Mean()];

/**
 * The trunk tells how a dancer turns. Without it the limbs do, whose own swings partly cancel.
 * @param shown Each sensor's frame in the table, unless that is its newest.
 */
export function describeOrientation(
  table: Float64Array,
  { sensors, orientationSlot }: DancerPlace,
  tracks: readonly { bearings: Bearings | undefined; head: Frame }[],
  shown: readonly { shown: Frame }[] | undefined,
): void {
  for (const { index, slot, isOnTrunk } of sensors) {
    const { bearings, head } = tracks[index];
    if (!bearings || table[slot + SENSOR.online] !== 1) continue;
    const frame = shown ? shown[index].shown : head;
    (isOnTrunk ? trunk : limbs).add(bearings.valueAt(ORIENTATION.turn, frame));
    if (isOnTrunk) air.add(bearings.valueAt(AIR, frame));
  }
  const ofTrunk = trunk.take();
  const ofLimbs = limbs.take();
  table[orientationSlot + DANCER_ORIENTATION.turn] = Number.isNaN(ofTrunk) ? ofLimbs : ofTrunk;
  table[orientationSlot + DANCER_ORIENTATION.air] = Math.round(air.take());
}
