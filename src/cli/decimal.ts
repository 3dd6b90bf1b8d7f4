import { POWERS, sixDigits } from '../base/units.ts';

const [MINUS, POINT, ZERO, E] = ['-', '.', '0', 'e'].map((char) => char.charCodeAt(0));
/** The three ASCII digits of each number below 1000, packed into one integer with the first digit in the low byte. */
const DIGIT_TRIPLES = Int32Array.from({ length: 1000 }, (_, n) =>
  Buffer.from(String(n).padStart(3, '0')).readIntLE(0, 3),
);
/** With more decimal places than this, JavaScript switches to exponent notation. */
const MAX_PLACES = 11;

/** The most bytes that `writeDecimal` writes. */
export const MAX_DECIMAL = 24;

/**
 * Writes the finite number `values[slot]` as `String(sixDigits(value))` would, but many times faster, and returns the
 * offset after the text. It takes an array and an index because V8 allocates a float that is passed as an argument.
 */
export function writeDecimal(bytes: Buffer, start: number, values: Float64Array, slot: number): number {
  const value = values[slot];
  if (value === 0) {
    bytes[start] = ZERO;
    return start + 1;
  }
  const magnitude = Math.abs(value);
  let places = 0;
  for (let stride = 8; stride > 0; stride >>= 1) places += stride * +(magnitude * POWERS[places + stride - 1] < 1e5);
  const scaled = magnitude * POWERS[places];
  const digits = (scaled + 0.5) | 0;
  // The slow path takes very large and very small numbers, and those so close to a tie that the rounding error of the
  // multiplication could change the last digit.
  if (!(scaled >= 1e5 && scaled < 999_999) || places > 14 || Math.abs(digits - scaled) > 0.499_999)
    return start + bytes.write(String(sixDigits(value)), start, 'latin1');

  bytes[start] = MINUS;
  const first = start + +(value < 0);
  const exponent = places > MAX_PLACES ? places - 5 : 0;
  places -= exponent;
  // Each digit is written at its own position, plus one if it comes after the decimal point.
  const whole = 6 - places;
  let at = first;
  if (whole <= 0) for (const last = first + 1 - whole; at <= last; at++) bytes[at] = ZERO;
  at -= +(whole <= 0);
  const thousands = (digits / 1000) | 0;
  const high = DIGIT_TRIPLES[thousands];
  const low = DIGIT_TRIPLES[digits - 1000 * thousands];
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
