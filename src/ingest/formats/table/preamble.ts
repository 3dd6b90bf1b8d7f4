import type { Hertz, Seconds } from '../../../base/units.ts';
import { DELIMITERS, NumberReader, splitCells, trimCells } from '../text/cells.ts';
import { DateReader } from '../text/dates.ts';
import { epochUnitOf, unitOf } from '../units.ts';
import { EMPATICA, MAKERS, type Maker } from './makers.ts';

const MAX_LINES = 128;
const MAX_LENGTH = 4096;
const RATE =
  /(?:(?:sampl[a-z]*|update|output|data|measurement|recording)[ _]?(?:rate|freq[a-z]*|period|interval|time\b(?=\W*[\d.]+ ?ms))|^\W*(?:rate|frequency)|\b(?:fs|odr)\b|(?<!(?:filter|pass|cut).*)\bat(?= [\d.]+ ?hz))\W*?(?:[([](\w+)[)\]]\W*?)?(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)[\s",;]*(k?hz|ms\b|s\b)?/i;

function rateIn(line: string): Hertz | undefined {
  const [words, before, digits, unit = before ?? ''] = RATE.exec(line) ?? [];
  const value = Number(digits?.replace(',', '.'));
  if (!(value > 0)) return undefined;
  const period = unitOf(unit);
  if (period?.of === 'time') return Number((1 / (value * period.factor)).toPrecision(9));
  return /period|interval/i.test(words ?? '') ? undefined : /khz/i.test(unit) ? 1000 * value : value;
}

/** Returns the cell that a line has three times and nothing else, if there is one. */
function tripledIn(line: string): string | undefined {
  const rows = DELIMITERS.map((delimiter) => trimCells(splitCells(line, delimiter)));
  return rows.find((cells) => cells.length === 3 && new Set(cells).size === 1)?.[0];
}

/** The lines above a table's header, and the facts found in them. */
export class Preamble {
  readonly lines: string[] = [];
  rate: Hertz | undefined;
  /** An Xsens DOT also gives its name, the start time of its counter, and whether other sensors share that counter. */
  tag: string | undefined;
  start: Seconds | undefined;
  isSynced = false;
  /** The start time that a row of its own gives, for a table whose rows have no times. */
  startRow: Seconds | undefined;

  /** @param context The file's name and the metadata beside it. */
  constructor(private readonly context = '') {}

  /** Reads a row that gives the start time for each axis, or the row of rates under it. Returns whether it was one. */
  readStartOrRate(line: string): boolean {
    const cell = this.startRow === undefined || this.rate === undefined ? tripledIn(line) : undefined;
    if (cell === undefined) return false;
    const value = new NumberReader().read(cell) ?? 0;
    if (this.startRow !== undefined) {
      if (value > 0) this.rate = value;
      return value > 0;
    }
    this.startRow = epochUnitOf(value) === 1 ? value : new DateReader({}, { refuse: () => {} }, 'utc').read(cell);
    return this.startRow !== undefined;
  }

  read(whole: string): void {
    const line = whole.slice(0, MAX_LENGTH);
    if (this.lines.push(line) > MAX_LINES) this.lines.splice(MAX_LINES / 2, 1);
    this.rate ??= rateIn(line.slice(0, 500));
    for (const [, key, value] of line.matchAll(/\b(devicetag|syncstatus|starttime)\W+([^",;\t|]+)/gi)) {
      if (/tag/i.test(key)) this.tag = value.trim();
      else if (/sync/i.test(key)) this.isSynced = /^synced/i.test(value);
      else {
        const text = value
          .trim()
          .replace(/_(\d{3})\b/, '.$1')
          .replace(/GMT([+-])(\d\d?)\b/i, (_, signature, hours) => signature + hours.padStart(2, '0'));
        this.start = new DateReader({}, { refuse: () => {} }).read(text);
      }
    }
  }

  makerOf(header = ''): Maker | undefined {
    const text = [...this.lines.map((line) => line.slice(0, 200)), header.slice(0, MAX_LENGTH)].join('\n');
    if (!header && this.startRow !== undefined) return EMPATICA;
    return MAKERS.find(({ signature, context }) => signature.test(text) && (context?.test(this.context) ?? true));
  }
}
