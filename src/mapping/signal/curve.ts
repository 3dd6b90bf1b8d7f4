import type { Shaping } from './schema.ts';

const EXPONENTS = { linear: 1, exp: 2, log: 0.5 };

/** Bends a share from 0 to 1. */
export function bend(share: number, curve: Shaping['curve'] = 1): number {
  if (curve === 's') return share * share * (3 - 2 * share);
  if (!Array.isArray(curve)) return share ** (typeof curve === 'number' ? curve : EXPONENTS[curve]);
  if (share <= curve[0][0]) return curve[0][1];
  for (let i = 1; i < curve.length; i++) {
    const before = curve[i - 1];
    const after = curve[i];
    if (share < after[0]) return before[1] + ((after[1] - before[1]) * (share - before[0])) / (after[0] - before[0]);
  }
  return Number.isNaN(share) ? share : curve[curve.length - 1][1];
}

/** Each step takes an equal part of the input, the first and last too. */
export const stepped = (share: number, steps: number): number =>
  Math.min(steps - 1, Math.floor(share * steps)) / (steps - 1);
