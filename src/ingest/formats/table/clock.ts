import { excerpt } from '../../../base/problem.ts';
import { type Hertz, median, type Seconds } from '../../../base/units.ts';
import { inferTimeUnit, rateWarning } from '../../physics/time-unit.ts';
import { NumberReader } from '../text/cells.ts';
import { DateReader } from '../text/dates.ts';
import { nameOfUnit, TIME_UNITS, unitOf } from '../units.ts';
import { type Column, rankAsTime } from './column.ts';
import type { MakerClock } from './makers.ts';
import type { TablePreview } from './preview.ts';
import type { Triple } from './vectors.ts';

/** With fewer rows than this, the times are too few to check. */
const MIN_ROWS = 10;
/** Synchronised sensors record start times that lie within this long of each other. */
const SAME_START: Seconds = 5;
/** How many rows are compared to relate a sensor's own clock to the dates beside it. */
const START_ROWS = 200;

/** Where a table's times come from: a column, the row number at a known rate, or the arrival time of live rows. */
export interface TableClock {
  column?: Column;
  /** The length of one unit of the column, in seconds. */
  tick: Seconds;
  rate?: Hertz;
  /** For a counter that wraps: converts a reading to Unix time. */
  unwrap?: (time: Seconds) => Seconds;
  /** The Unix time at which its times are 0, if the table says. */
  start?: Seconds;
  /** For each sensor, the column with its own times, where the vectors have one each. */
  ownColumns?: (Column | undefined)[];
  description: string;
}

/** Reads a column's times from the rows. They are in the column's own unit, or in seconds if they are dates. */
export function timesIn(
  { index }: Column,
  rows: string[][],
  { options }: TablePreview,
): { times: number[]; isDates: boolean } {
  const [numbers, dates] = [new NumberReader(), new DateReader(options, { refuse: () => {} })];
  const cells = rows.map((row) => row[index] ?? '');
  const isDates = cells.filter((cell) => cell.includes(':')).length > cells.length / 2;
  const times = cells.map((cell) => (isDates ? dates.read(cell) : numbers.read(cell)) ?? Number.NaN);
  return { times: times.filter(Number.isFinite), isDates };
}

const makerClock = ({ key }: Column, { maker }: TablePreview): MakerClock | undefined =>
  maker?.clocks?.find((clock) => clock.key === key);

/** Lists the columns that may hold times, the most likely first. */
export function timeColumns(preview: TablePreview): Column[] {
  const { columns, hasTuttiColumns } = preview;
  const rank = (column: Column): number =>
    hasTuttiColumns && column.key === 'time'
      ? 9
      : rankAsTime(column) || Number(makerClock(column, preview) !== undefined);
  return columns.filter(rank).sort((a, b) => rank(b) - rank(a));
}

/**
 * Finds the time column that belongs to one vector, where a table has several. It stands just before the vector, and
 * either begins with the same word, as `gyroTimestamp` does, or has a title that is repeated for each vector.
 */
function ownTimeColumn(vector: Triple | undefined, preview: TablePreview): Column | undefined {
  const all = timeColumns(preview);
  const left = all.filter(({ index }) => vector && index < vector.first.index).sort((a, b) => b.index - a.index);
  const [nearest] = left;
  if (!vector || !nearest || all.length < 2) return undefined;
  const isRepeated = all.some((other) => other !== nearest && other.title === nearest.title);
  const word = /^(.{3,}?)time/.exec(nearest.key)?.[1];
  return isRepeated || (word && vector.first.key.startsWith(word)) ? nearest : undefined;
}

/** The Unix time at which a sensor's own clock was 0. A row is written after it is measured, so the least delay counts. */
function startOf(
  own: Column,
  tick: Seconds,
  candidates: Candidate[],
  rows: string[][],
  preview: TablePreview,
): Seconds {
  const dated = candidates.find(({ isDates }) => isDates)?.column;
  const timeIn = (column: Column, row: string[]): number => timesIn(column, [row], preview).times[0];
  const offsets = dated ? rows.slice(0, START_ROWS).map((row) => timeIn(dated, row) - timeIn(own, row) * tick) : [];
  return offsets.some(Number.isFinite) ? Math.min(...offsets.filter(Number.isFinite)) : 0;
}

/** Synchronised sensors share one counter, which is more precise than their start times, so they get one offset. */
function unwrapper(wrap: Seconds, { preamble, options: { sharedClocks = [] } }: TablePreview): TableClock['unwrap'] {
  let [last, offset] = [0, Number.NaN];
  return (counted) => {
    if (Number.isNaN(offset)) {
      const own = (preamble.start ?? counted) - counted;
      offset =
        (preamble.isSynced ? sharedClocks.find((other) => Math.abs(other - own) < SAME_START) : undefined) ?? own;
      if (preamble.isSynced) sharedClocks.push(offset);
      last = counted;
    }
    last = counted + wrap * Math.round((last - counted) / wrap);
    return last + offset;
  };
}

interface Candidate {
  column: Column;
  times: number[];
  isDates: boolean;
  /** The fraction of the rows that have a distinct time in this column. */
  distinct: number;
}

/**
 * Returns the length of a time column's unit in seconds. Where no unit is stated, it is the one that gives a usual
 * rate.
 */
function tickIn(
  { column, times, isDates }: Candidate,
  step: number,
  rate: Hertz | undefined,
  preview: TablePreview,
): Seconds | undefined {
  const { options, hasTuttiColumns, isTuttiRecording } = preview;
  const known = makerClock(column, preview);
  const named = column.unit ?? unitOf(column.key.replace(/^time(stamp)?|elapsed/, ''));
  if (isDates) return TIME_UNITS.s;
  if (known?.ticks === null) return rate && 1 / rate;
  if (options.timeUnit) return TIME_UNITS[options.timeUnit];
  if (named?.of === 'time') return named.factor;
  const found = inferTimeUnit(times[0], step, rate, known?.ticks ?? undefined);
  // Tutti's own `time` column is in seconds, unless it holds Unix time or rises in steps too large for seconds.
  const mayBeOtherUnit =
    times.length >= MIN_ROWS && (step >= 2 || rate) && (!isTuttiRecording || times.every(Number.isInteger));
  return hasTuttiColumns && column.key === 'time' && !mayBeOtherUnit && times[0] < 1e9 ? TIME_UNITS.s : found;
}

function withoutColumn(
  candidates: Candidate[],
  rate: Hertz | undefined,
  { sink, options, hasTuttiColumns, preamble }: TablePreview,
): TableClock {
  if (rate || sink.arrival !== undefined)
    return {
      tick: 1,
      rate,
      start: preamble.startRow,
      description: `counted at the ${options.rate ? 'given' : 'stated'} rate`,
    };
  const rounded = candidates.find(({ times }) => times.length > 0);
  if (rounded)
    sink.refuse(
      `${excerpt(rounded.column.title)} has no times that tell the rows apart, as when a spreadsheet has rounded them. Use the original file, or give the sample rate with --rate.`,
    );
  else if (!hasTuttiColumns || candidates.length === 0)
    sink.refuse('it has no "time" column with times in it. Name one so, or give the sample rate with --rate.');
  // No column is usable. Each row will be skipped with a message about its time.
  return { column: candidates[0]?.column, tick: 1, description: '' };
}

/**
 * Chooses the table's source of time.
 * @param rows The first rows of one sensor.
 * @param vectors The first vector of each sensor.
 */
export function chooseClock(preview: TablePreview, rows: string[][], vectors: (Triple | undefined)[]): TableClock {
  const { options, sink, preamble, isTuttiRecording } = preview;
  const rate = options.rate ?? preamble.rate;
  const isCounter = (column: Column): boolean => makerClock(column, preview)?.ticks === null;
  const candidates = timeColumns(preview)
    .filter((column) => rate || !isCounter(column))
    .map((column): Candidate => {
      const { times, isDates } = timesIn(column, rows, preview);
      const distinct = rows.length < MIN_ROWS ? Math.sign(times.length) : new Set(times).size / rows.length;
      return { column, times, isDates, distinct };
    });
  // A spreadsheet may have rounded the times, or a logger may give one time to a whole batch of rows. Another column is
  // then more precise.
  const ownColumns = vectors.map((vector) => ownTimeColumn(vector, preview));
  const own = candidates.find(({ column, distinct }) => column === ownColumns[0] && distinct >= 1 / 8);
  const best =
    own ??
    candidates.find(({ distinct }) => distinct > 0.8) ??
    candidates.find(({ distinct }) => distinct >= (rate ? 0.6 : 1 / 8));
  if (!best) return withoutColumn(candidates, rate, preview);

  const { column, times, isDates, distinct } = best;
  const steps = times.slice(1).map((time, i) => time - times[i]);
  const step = median(steps.filter((each) => each > 0)) * Math.min(distinct + 0.02, 1);
  // Where each channel has its own times, a rate in the title may be another channel's.
  const expected = own ? options.rate : rate;
  const found = tickIn(best, step, expected, preview);
  const [tick, name] = [found ?? 1, excerpt(column.title)];
  const unit = nameOfUnit('time', tick);
  const warning = times.length >= MIN_ROWS && !isTuttiRecording && rateWarning(1 / (step * tick), expected);
  if (!found)
    sink.refuse(`${name} goes up in steps of ${step}, and has no unit. Give --time-unit s, ms, us or ns, or --rate.`);
  else if (warning) sink.note(`${name} ${warning}.${isDates ? '' : ` If its unit is not ${unit}, give --time-unit.`}`);
  const wrap = makerClock(column, preview)?.wrap;
  const unwrap = wrap ? unwrapper(wrap * tick, preview) : undefined;
  const clock = { column, tick, unwrap, description: `from ${name}${isDates ? '' : ` in ${unit}`}` };
  return own && !isDates ? { ...clock, ownColumns, start: startOf(column, tick, candidates, rows, preview) } : clock;
}
