import { clamp, type Milliseconds } from '../../../base/units.ts';
import { LONGEST_PAUSE, type PairState } from '../lag/pair-state.ts';

/** Two dancers with this lag have a sync of 0.5 at most. */
const HALF_SYNC: Milliseconds = 150;
/** The similarity of two people who plainly do the same thing. */
const ALIKE = 0.4;
/** The curve from correlation to sync gives 0.2 at the chance level, 0.5 at 1.46 times that, and 0.83 at twice it. */
const STEEPNESS = 0.223;

const graded = (timesChance: number): number =>
  timesChance > 0 ? 1 - Math.exp(-STEEPNESS * timesChance * timesChance * timesChance) : 0;

function syncInMovement({ lag, similarity, meanSimilarity, confidence, unison, chanceLevel }: PairState): number {
  const together = graded(unison / chanceLevel);
  if (Number.isNaN(lag)) return together;
  const timeliness = 1 / (1 + (lag / HALF_SYNC) ** 2);
  const alike = confidence * Math.min(1, similarity / ALIKE) ** 2;
  // Slow movement correlates at a lag of 0 even in a canon, but much less than at the canon's own lag. Movement that
  // repeats correlates as well at 0 as a whole period away, and then the lag that was found does not count against it.
  const explained = clamp((2 * unison) / meanSimilarity - 1, 0, 1) || 0;
  return Math.max(alike * timeliness, together * Math.max(timeliness, explained));
}

/**
 * How nearly two dancers do the same thing at the same time, from 0 to 1. It does not wait for a lag to be found. While
 * both hold a pose it fades, and it returns when they go on together.
 */
export function syncOf(pair: PairState): number {
  const kept = Math.max(0, 1 - pair.stillFor / LONGEST_PAUSE);
  return kept * kept * syncInMovement(pair);
}
