import { joinInSlices } from '../base/slices.ts';
import { INSTANT, type Seconds, sixDigits } from '../base/units.ts';
import type { Feature, Layout } from '../features/core/layout.ts';
import { matcher } from '../features/core/paths.ts';
import { HISTORY_SECONDS, type ReceivedMessage } from '../protocol/index.ts';
import type { CpuBudget } from './cpu-budget.ts';

const ROWS_PER_SECOND = 10;
/** The spare rows keep the oldest ones from being overwritten while a reply is encoded. */
const CAPACITY = (HISTORY_SECONDS + 4) * ROWS_PER_SECOND;
/** At 4 bytes a value, or 8 for the few features that are names, this many paths take under 12 MB. */
export const MAX_HISTORY_PATHS = 4096;
/** Of an audience, only the first to join are kept. */
const MAX_DANCERS = 64;

/** One feature's values, in a ring that is indexed by the row's number. */
interface Series {
  feature: Feature;
  /** NaN stands for absent. A name is kept as text, because a layout may give its number to another name later. */
  values: Float32Array | (string | null)[];
  /** For an event: its highest value since the last row. */
  peak: number;
}

/** The features to keep, with the most useful first, in case there are too many. */
function featuresToKeep(layout: Layout): Feature[] {
  const segments = new Set<string>();
  for (const { names } of layout.sensors) if (segments.size < MAX_DANCERS) segments.add(names.dancer);
  const isCrowded = layout.dancers.length > MAX_DANCERS;
  const dancers = isCrowded ? [...segments] : ['*'];
  const ofDancers = layout.select(dancers.map((dancer) => `/dancer/${dancer}/**`));
  const kept = [
    ...layout.select(['/ensemble/**', '/music/**']),
    ...ofDancers.filter(({ names }) => names.limb === undefined),
    ...ofDancers.filter(({ names }) => names.limb !== undefined),
  ];
  // A large cast has thousands of pairs, so they are looked up only until the limit is reached.
  const pairLeaves = layout.pairs.length > 0 ? leavesOfPair(layout) : [];
  for (const { a, b } of layout.pairs) {
    if (kept.length >= MAX_HISTORY_PATHS) break;
    if (segments.has(a.segment) && segments.has(b.segment))
      kept.push(...pairLeaves.flatMap((leaf) => layout.find(`/pair/${a.segment}/${b.segment}/${leaf}`) ?? []));
  }
  return kept.slice(0, MAX_HISTORY_PATHS);
}

function leavesOfPair(layout: Layout): string[] {
  const prefix = `/pair/${layout.pairs[0].a.segment}/${layout.pairs[0].b.segment}/`;
  return layout.select([`${prefix}**`]).map(({ path }) => path.slice(prefix.length));
}

/** Keeps the last minute of the dancers', pairs' and ensemble's features, so that a new page has its charts at once. */
export class History {
  private series: Series[] = [];
  private byPath = new Map<string, Series>();
  private layout: Layout | undefined;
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
    const step = Math.floor((time + INSTANT) * ROWS_PER_SECOND);
    if (step === this.lastStep) return;
    if (step < this.lastStep) this.firstRow = this.rows;
    this.lastStep = step;
    if (layout !== this.layout) this.follow(layout);
    const index = this.rows++ % CAPACITY;
    this.times[index] = time;
    for (let i = 0; i < this.series.length; i++) {
      const series = this.series[i];
      const { feature, values } = series;
      if (values instanceof Float32Array) values[index] = feature.kind === 'event' ? series.peak : table[feature.slot];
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

  /** A feature that the new layout has too keeps its past. */
  private follow(layout: Layout): void {
    this.layout = layout;
    this.series = featuresToKeep(layout).map((feature) => {
      const { values, peak = Number.NaN } = this.byPath.get(feature.path) ?? {};
      const blank = (): Series['values'] =>
        feature.kind === 'name' ? Array(CAPACITY).fill(null) : new Float32Array(CAPACITY).fill(Number.NaN);
      return { feature, values: values ?? blank(), peak };
    });
    this.byPath = new Map(this.series.map((series) => [series.feature.path, series]));
  }
}
