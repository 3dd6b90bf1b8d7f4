const [MINUS, POINT, ZERO, QUOTE] = ['-', '.', '0', '"'].map((char) => char.charCodeAt(0));
/** Up to this many digits, one division gives the very number that `Number` would. */
const MAX_DIGITS = 15;
const POWERS = Array.from({ length: MAX_DIGITS + 1 }, (_, digits) => Number(`1e${digits}`));

/** Reads the common kind of line, of plain decimals and perhaps one name, without making a string of each cell. */
export class PlainLine {
  /** NaN for an empty cell. */
  readonly numbers: Float64Array;
  name = '';
  private readonly delimiter: number;

  constructor(
    delimiter: string,
    width: number,
    private readonly nameAt = -1,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
    this.numbers = new Float64Array(width);
  }

  /** Returns false for any other line, which must then be read the careful way. */
  read(line: string): boolean {
    const { numbers, delimiter } = this;
    const { length } = line;
    let at = 0;
    for (let cell = 0; cell < numbers.length; cell++, at++) {
      const start = at;
      if (at > length) return false;
      if (cell === this.nameAt) {
        for (let code = 0; at < length; at++) {
          code = line.charCodeAt(at);
          if (code === delimiter) break;
          if (code === QUOTE) return false;
        }
        this.name = line.slice(start, at);
        continue;
      }
      const isNegative = at < length && line.charCodeAt(at) === MINUS;
      let whole = 0;
      let point = -1;
      for (at += +isNegative; at < length; at++) {
        const code = line.charCodeAt(at);
        if (code >= ZERO && code <= ZERO + 9) whole = 10 * whole + (code - ZERO);
        else if (code === delimiter) break;
        else if (code === POINT && point < 0) point = at;
        else return false;
      }
      const digits = at - start - +isNegative - +(point >= 0);
      if (digits > MAX_DIGITS || (digits === 0 && at > start)) return false;
      numbers[cell] =
        digits === 0 ? Number.NaN : (isNegative ? -whole : whole) / POWERS[point < 0 ? 0 : at - point - 1];
    }
    return at > length;
  }
}
