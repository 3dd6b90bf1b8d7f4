import type { Seconds } from '../../../base/units.ts';

/** The time, and then the six axes. */
export type Row = (number | null)[];

export const HOLD_TIME: Seconds = 1.5;
// Both are fractions of the reading's magnitude, so that they also work for a sensor whose scale is far off.
const MAX_DRIFT = 0.05;
const MAX_TILT = 0.15;

/** Collects still readings on each of a sensor's six sides: x up, x down, y up and so on. */
export class SixSideCapture {
  readonly rows: (Row[] | undefined)[] = Array.from({ length: 6 });
  /** The side that the sensor is lying level on now, if any. */
  side: number | undefined;
  private stillRows: Row[] = [];

  /** From 0 to 1. */
  get progress(): number {
    return this.stillRows.length > 0
      ? (Number(this.stillRows.at(-1)?.[0]) - Number(this.stillRows[0][0])) / HOLD_TIME
      : 0;
  }

  add(row: Row): void {
    const accel = row.slice(1, 4).map((value) => value ?? Number.NaN);
    const length = Math.hypot(...accel);
    const axis = accel.findIndex((_, i) => accel.every((other, j) => i === j || Math.abs(other) < MAX_TILT * length));
    this.side = axis < 0 ? undefined : 2 * axis + Number(accel[axis] < 0);
    const isSteady = accel.every(
      (value, i) => Math.abs(value - Number(this.stillRows[0]?.[i + 1])) < MAX_DRIFT * length,
    );
    if (!isSteady) this.stillRows = [];
    if (this.side === undefined || this.rows[this.side]) this.stillRows = [];
    else if (this.stillRows.push(row) && this.progress >= 1) this.rows[this.side] = this.stillRows.splice(0);
  }
}
