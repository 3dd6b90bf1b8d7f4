import type { Shaping } from './schema.ts';

const EXPONENTS = { linear: 1, exp: 2, log: 0.5 };

/** Maps a fraction from 0 to 1 through a curve. */
export function applyCurve(fraction: number, curve: Shaping['curve'] = 1): number {
  if (curve === 's') return fraction * fraction * (3 - 2 * fraction);
  if (!Array.isArray(curve)) return fraction ** (typeof curve === 'number' ? curve : EXPONENTS[curve]);
  if (fraction <= curve[0][0]) return curve[0][1];
  for (let i = 1; i < curve.length; i++) {
    const before = curve[i - 1];
    const after = curve[i];
    if (fraction < after[0])
      return before[1] + ((after[1] - before[1]) * (fraction - before[0])) / (after[0] - before[0]);
  }
  return Number.isNaN(fraction) ? fraction : curve[curve.length - 1][1];
}

/**
 * Rounds a fraction to a number of steps. Each step, including the first and last, covers an equal part of the input.
 */
export const stepped = (fraction: number, steps: number): number =>
  Math.min(steps - 1, Math.floor(fraction * steps)) / (steps - 1);
