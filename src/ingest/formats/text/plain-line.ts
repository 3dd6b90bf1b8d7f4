import { POWERS } from '../../../base/units.ts';
import { nameIn } from './cells.ts';

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const QUOTE = 0x22;
/** Up to this many digits, one division gives exactly the same result as `Number`. */
const MAX_DIGITS = 15;
const MAX_NAMES = 1024;
const MAX_LENGTH = 4096;
/** Slightly longer than the limit, so that a line that was truncated in it is recognised as too long. */
const copy = Buffer.alloc(MAX_LENGTH + 8);

/** Parses the common kind of line, with plain decimals and at most one name, without making a string of each cell. */
export class PlainLine {
  /** NaN for an empty cell. */
  readonly numbers: Float64Array;
  name = '';
  private readonly names = new Map<number, { cell: string; name: string }>();
  private readonly delimiter: number;

  constructor(
    delimiter: string,
    width: number,
    private readonly nameAt = -1,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
    this.numbers = new Float64Array(width);
  }

  /**
   * Returns false for any other kind of line, which must then go through the general parser.
   * @param bytes A buffer that holds the line from `start` up to a line end. Bytes are parsed several times as fast as
   * a string.
   */
  read(line: string, bytes?: Buffer, start = 0): boolean {
    if (bytes) return this.readBytes(bytes, start, start + line.length);
    const length = copy.write(line);
    copy[length] = 0;
    return length === line.length && length <= MAX_LENGTH && this.readBytes(copy, 0, length);
  }

  private readBytes(bytes: Buffer, from: number, end: number): boolean {
    const { numbers, delimiter } = this;
    let at = from;
    for (let cell = 0; cell < numbers.length; cell++, at++) {
      const start = at;
      if (at > end) return false;
      if (cell === this.nameAt) {
        let hash = 0;
        for (; at < end && bytes[at] !== delimiter; at++) {
          if (bytes[at] === QUOTE) return false;
          hash = (31 * hash + bytes[at]) & 0xffffff;
        }
        this.name = this.nameOf(bytes, start, at, hash);
        continue;
      }
      const signs = +(bytes[at] === MINUS);
      let whole = 0;
      let point = -1;
      let byte = 0;
      // Each byte is fetched once: this loop is most of the time that reading takes.
      for (at += signs; ; at++) {
        byte = bytes[at];
        const digit = byte - ZERO;
        if (digit >= 0 && digit <= 9) whole = 10 * whole + digit;
        else if (byte === POINT && point < 0) point = at;
        else break;
      }
      const digits = at - start - signs - +(point >= 0);
      if ((byte !== delimiter && at !== end) || digits > MAX_DIGITS || (digits === 0 && at > start)) return false;
      numbers[cell] = digits === 0 ? Number.NaN : ((1 - 2 * signs) * whole) / POWERS[point < 0 ? 0 : at - point - 1];
    }
    return at > end;
  }

  /** Returns the same string object for the same name, which makes later map lookups much faster. */
  private nameOf(bytes: Buffer, start: number, end: number, hash: number): string {
    const known = this.names.get(hash);
    let at = start;
    while (known && at < end && known.cell.charCodeAt(at - start) === bytes[at]) at++;
    if (at === end && known?.cell.length === end - start) return known.name;
    const cell = bytes.toString('latin1', start, end);
    const name = nameIn(cell.trim());
    if (this.names.size < MAX_NAMES) this.names.set(hash, { cell, name });
    return name;
  }
}
