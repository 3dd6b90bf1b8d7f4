import type { Seconds } from '../../../base/units.ts';

/** How slowly the field corrects the gyroscope. */
const TIME_CONSTANT: Seconds = 4;
/** A field that differs from the first by this share, vertically or horizontally, is disturbed by nearby steel. */
const DISTURBED = 0.15;

/** Holds a sensor's direction to the magnetic field as it was at the start, or at the last zero. */
export class Compass {
  /** The field then: its direction in radians, and its horizontal and vertical strengths. */
  private north = Number.NaN;
  private horizontal = 0;
  private vertical = 0;

  reset(): void {
    this.north = Number.NaN;
  }

  /**
   * Returns the turn, in radians, that corrects the sensor's heading.
   * @param field In the room's axes.
   */
  correction(field: Float64Array, interval: Seconds): number {
    const horizontal = Math.sqrt(field[0] ** 2 + field[1] ** 2);
    if (!(horizontal > 0.1 * Math.abs(field[2]))) return 0;
    const direction = Math.atan2(field[1], field[0]);
    if (Number.isNaN(this.north)) [this.north, this.horizontal, this.vertical] = [direction, horizontal, field[2]];
    const change = (horizontal - this.horizontal) ** 2 + (field[2] - this.vertical) ** 2;
    if (change > DISTURBED * DISTURBED * (this.horizontal ** 2 + this.vertical ** 2)) return 0;
    const off = this.north - direction;
    return (off - 2 * Math.PI * Math.round(off / (2 * Math.PI))) * (interval / (TIME_CONSTANT + interval));
  }
}
