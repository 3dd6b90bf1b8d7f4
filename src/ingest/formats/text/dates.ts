import { excerpt } from '../../../base/problem.ts';
import type { Seconds } from '../../../base/units.ts';

const DAY: Seconds = 86_400;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** Some apps put a colon before the milliseconds, and some points between all the parts. */
const CLOCK =
  /(?:^|[T\s_]+)(\d{1,2})(?:[:.](?=\d\d)|:(?=\d:))(\d\d?)(?:(?:[:.](?=\d\d)|:)(\d\d?)(?:([.,:])(\d+))?)?\s*([ap]\.?m\.?)?\s*(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

type Order = 'dmy' | 'mdy';

function dayOf(year: number, month: number, day: number): Seconds | undefined {
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : undefined;
}

/** Returns a date's value with the day first and with the month first. They differ only for dates like 01/02/2026. */
function meaningsOf(text: string): Record<Order, Seconds | undefined> {
  const both = (day: Seconds | undefined): Record<Order, Seconds | undefined> => ({ dmy: day, mdy: day });
  const numbers = text.match(/\d+/g) ?? [];
  const [a, b, c] = numbers.map(Number);
  const isYearFirst = numbers[0]?.length === 4;
  const month = MONTHS.findIndex((name) => text.toLowerCase().includes(name)) + 1;
  if (month > 0 && numbers.length === 2) return both(isYearFirst ? dayOf(a, month, b) : dayOf(b, month, a));
  if (numbers.length !== 3) return both(undefined);
  if (isYearFirst) return both(dayOf(a, b, c));
  return text.includes('.') ? both(dayOf(c, b, a)) : { dmy: dayOf(c, b, a), mdy: dayOf(c, a, b) };
}

function offsetOf(zone: string): Seconds {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes));
}

/**
 * Reads the dates and times of one file as Unix time, in any common spelling.
 *
 * Whether the day or the month comes first only matters once the date changes. By then a number above 12, or a step of
 * one day, has usually decided it. If not, the file is refused.
 */
export class DateReader {
  private order: Order | undefined;
  /** The first date, for as long as it is ambiguous. */
  private ambiguous: { text: string; dmy: Seconds; mdy: Seconds } | undefined;
  /** An offset that keeps later times continuous with those returned before the order was decided. */
  private correction: Seconds = 0;
  private last: { text: string; day: Seconds | undefined } | undefined;
  private localOffset: Seconds | undefined;
  private lastClock: Seconds = 0;
  private countsMilliseconds = false;
  private daysPassed = 0;

  /** @param zone The zone of times that name none. The local offset is looked up once, so that it cannot jump. */
  constructor(
    { dates }: { dates?: Order },
    private readonly listener: { refuse(message: string): void },
    zone: 'local' | 'utc' = 'local',
  ) {
    this.order = dates;
    if (zone === 'utc') this.localOffset = 0;
  }

  /** A time of day without a date counts from the first midnight, and keeps rising past the next. */
  read(cell: string): Seconds | undefined {
    const match = cell.length < 64 ? CLOCK.exec(cell) : null;
    if (!match) return undefined;
    const [, hours, minutes, seconds = '00', mark, digits = '0', half, zone] = match;
    // A program that pads nothing writes 20 ms as ":20".
    this.countsMilliseconds ||=
      mark === ':' &&
      (digits.length === 3 || minutes.length === 1 || seconds.length === 1 || /^\d{4}-\d-|-\d /.test(cell));
    const fraction = mark === ':' && this.countsMilliseconds ? digits.padStart(3, '0') : digits;
    if (Number(hours) > 24 || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
    const clock = 3600 * hour + 60 * Number(minutes) + Number(`${seconds}.${fraction}`);
    if (match.index === 0) return cell.includes(':') ? this.addElapsedDays(clock) : undefined;
    const text = cell.slice(0, match.index);
    if (text !== this.last?.text) this.last = { text, day: this.dayIn(text) };
    const { day } = this.last;
    if (day === undefined) return undefined;
    this.localOffset ??= -60 * new Date(1000 * (day + clock)).getTimezoneOffset();
    return day + clock - (zone ? offsetOf(zone) : this.localOffset);
  }

  private addElapsedDays(clock: Seconds): Seconds {
    this.daysPassed += Math.round((this.lastClock - clock) / DAY) * Number(this.lastClock > 0);
    this.lastClock = clock;
    return this.daysPassed * DAY + clock;
  }

  private dayIn(text: string): Seconds | undefined {
    const meanings = meaningsOf(text);
    const { dmy, mdy } = meanings;
    if (!this.order && dmy !== mdy) {
      if (dmy === undefined || mdy === undefined) this.settle(dmy === undefined ? 'mdy' : 'dmy');
      else if (!this.ambiguous) this.ambiguous = { text, dmy, mdy };
      else if (dmy !== this.ambiguous.dmy) this.settleByStep(text, dmy - this.ambiguous.dmy, mdy - this.ambiguous.mdy);
    } else if (!this.order && this.ambiguous && dmy !== undefined)
      this.settleByStep(text, dmy - this.ambiguous.dmy, dmy - this.ambiguous.mdy);
    else if (!this.order && dmy !== undefined && /^\D*\d\d?[/-]\d/.test(text)) this.ambiguous = { text, dmy, mdy: dmy };
    const day = meanings[this.order ?? 'dmy'];
    return day === undefined ? undefined : day + this.correction;
  }

  private settleByStep(text: string, dayFirst: Seconds, monthFirst: Seconds): void {
    if (dayFirst === monthFirst) return;
    if (dayFirst === DAY || monthFirst === DAY) this.settle(dayFirst === DAY ? 'dmy' : 'mdy');
    else
      this.listener.refuse(
        `the dates ${excerpt(this.ambiguous?.text ?? '')} and ${excerpt(text)} may have the day or the month first. ` +
          'Say which with --dates dmy or --dates mdy.',
      );
  }

  private settle(order: Order): void {
    this.order = order;
    if (this.ambiguous) this.correction = this.ambiguous.dmy - this.ambiguous[order];
  }
}
