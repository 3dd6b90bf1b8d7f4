export type Seconds = number;
export type Milliseconds = number;
export type Hertz = number;
/** A position on the frame grid: frame k lies k / rate seconds after the first sample. */
export type Frame = number;
/** An index into a table of feature values. */
export type Slot = number;
export type Range = readonly [from: number, to: number];

/** Times closer than this are the same instant. It absorbs rounding in times written as decimals. */
export const INSTANT: Seconds = 1e-6;

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** Returns the choice that is nearest to the value by ratio. */
export const closest = (value: number, choices: readonly number[]): number =>
  choices.reduce((a, b) => (Math.abs(Math.log(b / value)) < Math.abs(Math.log(a / value)) ? b : a));

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The fraction by which an exponential smoother with this time constant moves towards its target in one interval. */
export const smoothing = (interval: Seconds, timeConstant: Seconds): number => 1 - Math.exp(-interval / timeConstant);

/** The powers of ten that a double represents exactly. */
export const POWERS = Float64Array.from({ length: 23 }, (_, places) => Number(`1e${places}`));

/** Rounds to six significant digits, the precision with which features are printed and sent. */
export function sixDigits(value: number): number {
  // Arithmetic is used wherever it is exact, since `toPrecision` is many times slower.
  const scale = POWERS[5 - Math.floor(Math.log10(Math.abs(value)))] ?? Number.NaN;
  const digits = Math.round(value * scale);
  return Math.abs(digits - value * scale) < 0.499_999 ? digits / scale : value === 0 ? 0 : Number(value.toPrecision(6));
}
