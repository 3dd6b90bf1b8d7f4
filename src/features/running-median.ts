/** The median of the last `size` values. For short windows a sorted array beats any tree. */
export class RunningMedian {
  private readonly ring: Float64Array;
  private readonly sorted: Float64Array;
  private position = 0;
  private count = 0;

  constructor(private readonly size: number) {
    this.ring = new Float64Array(size);
    this.sorted = new Float64Array(size);
  }

  reset(): void {
    this.position = 0;
    this.count = 0;
  }

  /** NaN until the window is full. The value must not be NaN. */
  push(value: number): number {
    const { ring, sorted, size } = this;
    // The new value takes the place of the oldest, and moves from there to where it belongs.
    let i = this.count < size ? this.count++ : this.indexOf(ring[this.position]);
    ring[this.position] = value;
    this.position = this.position + 1 === size ? 0 : this.position + 1;
    const last = this.count - 1;
    for (; i > 0 && sorted[i - 1] > value; i--) sorted[i] = sorted[i - 1];
    for (; i < last && sorted[i + 1] < value; i++) sorted[i] = sorted[i + 1];
    sorted[i] = value;
    return this.count < size ? Number.NaN : (sorted[(size - 1) >> 1] + sorted[size >> 1]) / 2;
  }

  private indexOf(value: number): number {
    let low = 0;
    let high = this.size - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.sorted[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
