/** Once this many names are no longer in use, their numbers are given to new names. */
const SPARE_LABELS = 32;

/** Numbers the names that features can have as values. A name that stays in use keeps its number across layouts. */
export class LabelAllocator {
  private readonly numbers: Map<string, number>;

  /**
   * @param labels The earlier layout's, which are changed in place.
   * @param inUse Every name that the new layout will ask for.
   */
  constructor(
    private readonly labels: string[],
    private readonly inUse: ReadonlySet<string>,
  ) {
    this.numbers = new Map(labels.map((name, number) => [name, number]));
  }

  numberOf(name: string): number {
    const { labels, inUse } = this;
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    const number =
      labels.length < inUse.size + SPARE_LABELS ? labels.length : labels.findIndex((old) => !inUse.has(old));
    labels[number] = name;
    this.numbers.set(name, number);
    return number;
  }
}
