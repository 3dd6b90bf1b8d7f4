import type { Dancer } from '../connection/cast.ts';

/**
 * Returns a pair's path, in which the names are sorted. Multiplying its lag by `sign` gives how far `first` is ahead.
 */
export function pairOf(first: Dancer, second: Dancer): { path: string; sign: number } {
  const [a, b] = [first.segment, second.segment].sort();
  return { path: `/pair/${a}/${b}`, sign: a === first.segment ? 1 : -1 };
}

/** Two dancers count as together when their lag is less than this. */
export const TOGETHER_MS = 20;
