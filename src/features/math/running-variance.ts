/** The population variance of the last `size` values, in constant time for each. */
export class RunningVariance {
  private readonly ring: Float64Array;
  private position = 0;
  private count = 0;
  // Sums are of the distance from a recent value, so that gravity does not hide a small variance in rounding errors.
  private pivot = 0;
  private sum = 0;
  private squares = 0;
  private readonly share: number;

  constructor(private readonly size: number) {
    this.ring = new Float64Array(size);
    this.share = 1 / size;
  }

  reset(): void {
    this.position = 0;
    this.count = 0;
  }

  /** NaN until the window is full. */
  push(value: number): number {
    const { ring, size } = this;
    const leaving = ring[this.position] - this.pivot;
    const entering = value - this.pivot;
    ring[this.position++] = value;
    if (this.count < size && ++this.count < size) return Number.NaN;
    if (this.position === size) this.recount(value);
    else {
      this.sum += entering - leaving;
      this.squares += entering * entering - leaving * leaving;
    }
    const variance = (this.squares - this.sum * this.sum * this.share) * this.share;
    return Math.max(variance, 0);
  }

  /** Once a window, so that rounding cannot build up over a show. */
  private recount(pivot: number): void {
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < this.size; i++) {
      const distance = this.ring[i] - pivot;
      sum += distance;
      squares += distance * distance;
    }
    this.position = 0;
    this.pivot = pivot;
    this.sum = sum;
    this.squares = squares;
  }
}
