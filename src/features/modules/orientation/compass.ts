import type { Seconds } from '../../../base/units.ts';

/** How slowly the field corrects the gyroscope. */
const HOLD: Seconds = 4;
/** A field that differs from the first by this share, upwards or in its level strength, has been bent by steel. */
const BENT = 0.15;

/** Holds a sensor's direction to the magnetic field as it was at the start, or at the last zero. */
export class Compass {
  /** The field then: its direction in radians, and its level and upward strengths. */
  private north = Number.NaN;
  private level = 0;
  private upward = 0;

  forget(): void {
    this.north = Number.NaN;
  }

  /**
   * Returns the turn, in radians, that brings the sensor nearer to true.
   * @param field As the sensor's orientation puts it in the room.
   */
  correction(field: Float64Array, interval: Seconds): number {
    const level = Math.sqrt(field[0] ** 2 + field[1] ** 2);
    if (!(level > 0.1 * Math.abs(field[2]))) return 0;
    const direction = Math.atan2(field[1], field[0]);
    if (Number.isNaN(this.north)) [this.north, this.level, this.upward] = [direction, level, field[2]];
    const bend = (level - this.level) ** 2 + (field[2] - this.upward) ** 2;
    if (bend > BENT * BENT * (this.level ** 2 + this.upward ** 2)) return 0;
    const off = this.north - direction;
    return (off - 2 * Math.PI * Math.round(off / (2 * Math.PI))) * (interval / (HOLD + interval));
  }
}
