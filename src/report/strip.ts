import type { Seconds } from '../base/units.ts';

const COLUMNS = 720;
const INITIAL_STEP: Seconds = 0.1;

/**
 * Averages one or more series into columns of equal duration, for a chart. When the take outgrows the columns,
 * neighbours are merged in pairs, so the memory used is fixed.
 */
export class Strip {
  /** The duration of one column. */
  private step = INITIAL_STEP;
  private readonly sums: Float32Array;
  private readonly counts = new Uint32Array(COLUMNS);

  constructor(readonly rows = 1) {
    this.sums = new Float32Array(COLUMNS * rows);
  }

  add(time: Seconds, values: ArrayLike<number>): void {
    this.mergeToFit(time);
    const column = Math.floor(time / this.step + 1e-6);
    this.counts[column]++;
    for (let row = 0; row < this.rows; row++) this.sums[column * this.rows + row] += values[row] || 0;
  }

  /** Each column's means, or null where there were no values. */
  columns(duration: Seconds): (number[] | null)[] {
    const { rows, sums, counts } = this;
    this.mergeToFit(duration);
    return Array.from({ length: Math.max(1, Math.ceil(duration / this.step)) }, (_, column) =>
      counts[column]
        ? Array.from(sums.subarray(column * rows, (column + 1) * rows), (sum) => sum / counts[column])
        : null,
    );
  }

  private mergeToFit(time: Seconds): void {
    const { rows, sums, counts } = this;
    for (; time / this.step + 1e-6 >= COLUMNS; this.step *= 2) {
      for (let column = 0; column < COLUMNS / 2; column++) {
        counts[column] = counts[2 * column] + counts[2 * column + 1];
        for (let row = 0; row < rows; row++)
          sums[column * rows + row] = sums[2 * column * rows + row] + sums[(2 * column + 1) * rows + row];
      }
      counts.fill(0, COLUMNS / 2);
      sums.fill(0, (COLUMNS / 2) * rows);
    }
  }
}
