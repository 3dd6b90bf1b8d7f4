import { excerpt } from '../../../base/problem.ts';
import { type Hertz, median, type Seconds } from '../../../base/units.ts';
import { doubtOfRate, tickOf } from '../../physics/time-unit.ts';
import { NumberReader } from '../text/cells.ts';
import { DateReader } from '../text/dates.ts';
import { nameOfUnit, TIME_UNITS, unitOf } from '../units.ts';
import { type Column, rankAsTime } from './column.ts';
import type { MakersClock } from './makers.ts';
import type { Survey } from './preview.ts';

/** Fewer rows than this show nothing. */
const ENOUGH = 10;
/** Synchronised sensors note their starts within this long of each other. */
const SAME_START: Seconds = 5;

/** Where a table's times come from: a column, or else the count of its rows, or else their arrival. */
export interface Clock {
  column?: Column;
  /** The seconds in one of the column's units. */
  tick: Seconds;
  rate?: Hertz;
  /** For a counter that wraps: puts each of its readings on the wall clock. */
  unwrap?: (time: Seconds) => Seconds;
  description: string;
}

/** A column's times in some rows, in its own unit, or in seconds if they are dates. */
export function timesIn(
  { index }: Column,
  rows: string[][],
  { options }: Survey,
): { times: number[]; isDates: boolean } {
  const [numbers, dates] = [new NumberReader(), new DateReader(options, { refuse: () => {} })];
  const cells = rows.map((row) => row[index] ?? '');
  const isDates = cells.filter((cell) => cell.includes(':')).length > cells.length / 2;
  const times = cells.map((cell) => (isDates ? dates.read(cell) : numbers.read(cell)) ?? Number.NaN);
  return { times: times.filter(Number.isFinite), isDates };
}

const makersClock = ({ key }: Column, { maker }: Survey): MakersClock | undefined =>
  maker?.clocks?.find((clock) => clock.key === key);

/** The best first. */
export function clocksAmong(survey: Survey): Column[] {
  const { columns, isOwn } = survey;
  const rank = (column: Column): number =>
    isOwn && column.key === 'time' ? 9 : rankAsTime(column) || Number(makersClock(column, survey) !== undefined);
  return columns.filter(rank).sort((a, b) => rank(b) - rank(a));
}

/** Synchronised sensors share their counter, which is finer than the starts that they note. */
function unwrapper(wrap: Seconds, { title, options: { sharedClocks = [] } }: Survey): Clock['unwrap'] {
  let [last, offset] = [0, Number.NaN];
  return (counted) => {
    if (Number.isNaN(offset)) {
      const own = (title.start ?? counted) - counted;
      offset = (title.isSynced ? sharedClocks.find((other) => Math.abs(other - own) < SAME_START) : undefined) ?? own;
      if (title.isSynced) sharedClocks.push(offset);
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
  /** The share of the rows that it tells apart. */
  share: number;
}

/** The seconds in one of a column's units, by what is stated, or else by the rate that it would give. */
function tickIn(
  { column, times, isDates }: Candidate,
  step: number,
  rate: Hertz | undefined,
  survey: Survey,
): Seconds | undefined {
  const { options, isOwn, isKept } = survey;
  const known = makersClock(column, survey);
  const named = column.unit ?? unitOf(column.key.replace(/^time(stamp)?|elapsed/, ''));
  if (isDates) return TIME_UNITS.s;
  if (known?.ticks === null) return rate && 1 / rate;
  if (options.timeUnit) return TIME_UNITS[options.timeUnit];
  if (named?.of === 'time') return named.factor;
  const found = tickOf(times[0], step, rate, known?.ticks ?? undefined);
  // Tutti's own `time` is in seconds, unless it is a date or many whole steps show otherwise.
  const isDoubtful = times.length >= ENOUGH && (step >= 2 || rate) && (!isKept || times.every(Number.isInteger));
  return isOwn && column.key === 'time' && !isDoubtful && times[0] < 1e9 ? TIME_UNITS.s : found;
}

function withoutColumn(candidates: Candidate[], rate: Hertz | undefined, { sink, options, isOwn }: Survey): Clock {
  if (rate || sink.arrival !== undefined)
    return { tick: 1, rate, description: `counted at the ${options.rate ? 'given' : 'stated'} rate` };
  const poor = candidates.find(({ times }) => times.length > 0);
  if (poor)
    sink.refuse(
      `${excerpt(poor.column.title)} has no times that tell the rows apart, as when a spreadsheet has rounded them. Use the original file, or give the sample rate with --rate.`,
    );
  else if (!isOwn || candidates.length === 0)
    sink.refuse('it has no "time" column with times in it. Name one so, or give the sample rate with --rate.');
  // Otherwise each row will say what is wrong with its time.
  return { column: candidates[0]?.column, tick: 1, description: '' };
}

/** @param rows The first rows of one sensor. */
export function clockOf(survey: Survey, rows: string[][]): Clock {
  const { options, sink, title, isKept } = survey;
  const rate = options.rate ?? title.rate;
  const isCounter = (column: Column): boolean => makersClock(column, survey)?.ticks === null;
  const candidates = clocksAmong(survey)
    .filter((column) => rate || !isCounter(column))
    .map((column): Candidate => {
      const { times, isDates } = timesIn(column, rows, survey);
      const share = rows.length < ENOUGH ? Math.sign(times.length) : new Set(times).size / rows.length;
      return { column, times, isDates, share };
    });
  // A spreadsheet rounds long times, and a program may stamp each batch of rows alike. Another clock may be finer.
  const best =
    candidates.find(({ share }) => share > 0.8) ?? candidates.find(({ share }) => share >= (rate ? 0.6 : 1 / 8));
  if (!best) return withoutColumn(candidates, rate, survey);

  const { column, times, isDates, share } = best;
  const steps = times.slice(1).map((time, i) => time - times[i]);
  const step = median(steps.filter((each) => each > 0)) * Math.min(share + 0.02, 1);
  const found = tickIn(best, step, rate, survey);
  const [tick, name] = [found ?? 1, excerpt(column.title)];
  const unit = nameOfUnit('time', tick);
  const doubt = times.length >= ENOUGH && !isKept && doubtOfRate(1 / (step * tick), rate);
  if (!found)
    sink.refuse(`${name} goes up in steps of ${step}, and has no unit. Give --time-unit s, ms, us or ns, or --rate.`);
  else if (doubt) sink.note(`${name} ${doubt}.${isDates ? '' : ` If its unit is not ${unit}, give --time-unit.`}`);
  const wrap = makersClock(column, survey)?.wrap;
  const unwrap = wrap ? unwrapper(wrap * tick, survey) : undefined;
  return { column, tick, unwrap, description: `from ${name}${isDates ? '' : ` in ${unit}`}` };
}
