import { joinInSlices } from '../base/slices.ts';
import { INSTANT, type Seconds, sixDigits } from '../base/units.ts';
import type { Feature, Layout } from '../features/core/layout.ts';
import { matcher } from '../features/core/paths.ts';
import { INPUT } from '../ingest/input.ts';
import { HISTORY_SECONDS, type ReceivedMessage } from '../protocol/index.ts';
import type { CpuBudget } from './cpu-budget.ts';

const ROWS_PER_SECOND = 10;
/** The spare rows keep the oldest ones from being overwritten while a reply is encoded. */
const CAPACITY = (HISTORY_SECONDS + 4) * ROWS_PER_SECOND;
/** At 4 bytes a value, or 8 for the few features that are names, this many paths take under 12 MB. */
export const MAX_HISTORY_PATHS = 4096;
/** Of an audience, only the first to join are kept. */
const MAX_DANCERS = 64;
/** Looking up a large cast's features all at once would delay a note by 10 ms whenever someone joins. */
const LOOKUPS_PER_FRAME = 128;

/** One feature's values, in a ring that is indexed by the row's number. */
interface Series {
  feature: Feature;
  /** The layout in which `feature` was looked up. */
  layout: Layout;
  /** NaN stands for absent. A name is kept as text, because a layout may give its number to another name later. */
  values: Float32Array | (string | null)[];
  /** For an event: its highest value since the last row. */
  peak: number;
}

/** The features to keep, with the most useful first, in case there are too many. */
function* featuresToKeep({ list, sensors, pairs }: Layout): Generator<Feature> {
  const dancers = new Set<string>();
  for (const { names } of sensors) if (dancers.size < MAX_DANCERS) dancers.add(names.dancer);
  const limbs = sensors.map(({ names }) => names).filter(({ dancer }) => dancers.has(dancer));
  yield* list.ownedBy('/ensemble');
  for (const feature of list.ownedBy('')) if (!feature.path.startsWith(INPUT)) yield feature;
  for (const dancer of dancers) yield* list.ownedBy(`/dancer/${dancer}`);
  for (const limb of new Set(limbs.map((names) => names.limb))) yield* list.ownedBy(`/ensemble/${limb}`);
  for (const { dancer, limb } of limbs) yield* list.ownedBy(`/dancer/${dancer}/${limb}`);
  for (const { a, b } of pairs)
    if (dancers.has(a.segment) && dancers.has(b.segment)) yield* list.ownedBy(`/pair/${a.segment}/${b.segment}`);
}

const blankValuesFor = ({ kind }: Feature): Series['values'] =>
  kind === 'name' ? Array(CAPACITY).fill(null) : new Float32Array(CAPACITY).fill(Number.NaN);

/** Keeps the last minute of the dancers', pairs' and ensemble's features, so that a new page has its charts at once. */
export class History {
  private series: Series[] = [];
  private byPath = new Map<string, Series>();
  private layout: Layout | undefined;
  private lookups: Generator<void, void> | undefined;
  private readonly times = new Float64Array(CAPACITY);
  /** The number of rows ever written, and the number of the first that belongs to the present run of the clock. */
  private rows = 0;
  private firstRow = 0;
  private lastStep = -Infinity;

  addEvent(path: string, value: number): void {
    const series = this.byPath.get(path);
    if (series && !(series.peak >= value)) series.peak = value;
  }

  /** Called with every frame, of which it keeps ten a second. */
  addFrame(time: Seconds, table: Float64Array, layout: Layout): void {
    if (layout !== this.layout) this.lookups = this.follow(layout);
    this.layout = layout;
    if (this.lookups?.next().done) this.lookups = undefined;
    const step = Math.floor((time + INSTANT) * ROWS_PER_SECOND);
    if (step === this.lastStep) return;
    if (step < this.lastStep) this.firstRow = this.rows;
    this.lastStep = step;
    const index = this.rows++ % CAPACITY;
    this.times[index] = time;
    for (let i = 0; i < this.series.length; i++) {
      const series = this.series[i];
      const { feature, values } = series;
      if (feature.kind === 'event') values[index] = series.peak;
      // Until its slot in the new layout is known, a feature repeats its last value.
      else if (series.layout !== layout) values[index] = values[(index + CAPACITY - 1) % CAPACITY];
      else if (values instanceof Float32Array) values[index] = table[feature.slot];
      else values[index] = layout.labels[table[feature.slot]] ?? null;
      series.peak = Number.NaN;
    }
  }

  /** The `history` message for a subscription. It is encoded in slices, whose time is taken from the budget. */
  encode({ id, paths, history = 0 }: ReceivedMessage<'subscribe'>, cpuBudget: CpuBudget): Promise<Buffer> {
    const since = this.times[(this.rows - 1) % CAPACITY] - Math.min(history, HISTORY_SECONDS) - INSTANT;
    const rows: number[] = [];
    for (let row = Math.max(this.firstRow, this.rows - CAPACITY); row < this.rows; row++)
      if (this.times[row % CAPACITY] >= since) rows.push(row);
    const head = JSON.stringify({ type: 'history', id, times: rows.map((row) => this.times[row % CAPACITY]) });
    return joinInSlices(this.piecesOf(head, matcher(paths), rows), (from, to) => cpuBudget.spend(from, to));
  }

  private *piecesOf(head: string, matches: (path: string) => boolean, rows: number[]): Generator<string> {
    yield `${head.slice(0, -1)},"values":{`;
    let comma = '';
    for (const { feature, values } of this.series) {
      if (!matches(feature.path)) continue;
      const list = rows.map((row) => {
        const value = row < this.rows - CAPACITY ? null : values[row % CAPACITY];
        return typeof value === 'number' && Number.isFinite(value) ? sixDigits(value) : value;
      });
      // JSON writes NaN as null.
      yield `${comma}"${feature.path}":${JSON.stringify(list)}`;
      comma = ',';
    }
    yield '}}';
  }

  /**
   * Looks up the features of a new layout, and pauses after each few. A feature that was there before keeps its past.
   */
  private *follow(layout: Layout): Generator<void, void> {
    const byPath = new Map<string, Series>();
    for (const feature of featuresToKeep(layout)) {
      const series = this.byPath.get(feature.path) ?? { values: blankValuesFor(feature), peak: Number.NaN };
      byPath.set(feature.path, Object.assign(series, { feature, layout }));
      if (byPath.size === MAX_HISTORY_PATHS) break;
      if (byPath.size % LOOKUPS_PER_FRAME === 0) yield;
    }
    this.byPath = byPath;
    this.series = [...byPath.values()];
  }
}
