import { POWERS, sixDigits } from '../base/units.ts';

const [MINUS, POINT, ZERO, E] = ['-', '.', '0', 'e'].map((char) => char.charCodeAt(0));
/** The three digits of each number below 1000, a byte each. */
const TRIPLES = Int32Array.from({ length: 1000 }, (_, n) => Buffer.from(String(n).padStart(3, '0')).readIntLE(0, 3));
/** With more places than this, JavaScript writes an exponent. */
const MOST_PLACES = 11;

/** The longest text of `writeDecimal`. */
export const MAX_DECIMAL = 24;

/**
 * Writes a finite number as `String(sixDigits(value))` would, many times as fast, and returns where the text ends. It
 * takes the number's place, because a number that is passed to a function is first copied to the heap.
 */
export function writeDecimal(bytes: Buffer, start: number, values: Float64Array, slot: number): number {
  const value = values[slot];
  if (value === 0) {
    bytes[start] = ZERO;
    return start + 1;
  }
  const size = Math.abs(value);
  let places = 0;
  for (let stride = 8; stride > 0; stride >>= 1) places += stride * +(size * POWERS[places + stride - 1] < 1e5);
  const scaled = size * POWERS[places];
  const digits = (scaled + 0.5) | 0;
  // What is very large or small, or lies so near to a half that the product's own rounding could decide.
  if (!(scaled >= 1e5 && scaled < 999_999) || places > 14 || Math.abs(digits - scaled) > 0.499_999)
    return start + bytes.write(String(sixDigits(value)), start, 'latin1');

  bytes[start] = MINUS;
  const first = start + +(value < 0);
  const exponent = places > MOST_PLACES ? places - 5 : 0;
  places -= exponent;
  // The digits are written where they would stand without a point, and those after it one place further on.
  const whole = 6 - places;
  let at = first;
  if (whole <= 0) for (const last = first + 1 - whole; at <= last; at++) bytes[at] = ZERO;
  at -= +(whole <= 0);
  const thousands = (digits / 1000) | 0;
  const high = TRIPLES[thousands];
  const low = TRIPLES[digits - 1000 * thousands];
  bytes[at + +(whole <= 0)] = high;
  bytes[at + 1 + +(whole <= 1)] = high >> 8;
  bytes[at + 2 + +(whole <= 2)] = high >> 16;
  bytes[at + 3 + +(whole <= 3)] = low;
  bytes[at + 4 + +(whole <= 4)] = low >> 8;
  bytes[at + 5 + +(whole <= 5)] = low >> 16;
  bytes[first + Math.max(whole, 1)] = POINT;
  let end = at + 7;
  while (bytes[end - 1] === ZERO) end--;
  end -= +(bytes[end - 1] === POINT);
  if (exponent === 0) return end;
  bytes[end] = E;
  bytes[end + 1] = MINUS;
  bytes[end + 2] = ZERO + exponent;
  return end + 3;
}
