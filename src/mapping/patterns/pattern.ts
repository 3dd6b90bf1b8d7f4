import type { Seconds } from '../../base/units.ts';
import type { Harmony } from '../harmony/harmony.ts';
import { pitchClassOf } from '../harmony/theory.ts';

/** What a pattern is asked for at a trigger. */
export interface PatternRequest {
  /** The target's `note`: the pitch to play near, or to move towards. */
  centre: number;
  /** The part of the centre that `transpose` and `spread` have added. */
  shift: number;
  /** The target's `count`. */
  count: number;
  /** From 0 to 1: an event's strength, or 1 for any other trigger. */
  strength: number;
  time: Seconds;
}

/** Chooses pitches from the harmony for one instance of a mapping. It draws nothing at random. */
export interface Pattern {
  /** Whether its pitches are played one after another, instead of together. */
  readonly isSequence?: boolean;
  /** Whether the notes of one trigger end those of the last. */
  readonly isLegato?: boolean;
  readonly defaultCount: number;
  choose(request: PatternRequest, harmony: Harmony): number[];
  /** Replaces pitches that are held or still to come, after the chord has changed. The result has the same order. */
  refit(pitches: readonly number[], centre: number, harmony: Harmony): number[];
  /** Whether held notes are replaced by a new choice instead, which may have another number of notes. */
  readonly choosesAgain?: boolean;
}

/** The pitch that is a number of scale steps away. From a pitch outside the scale, the first step is onto it. */
export function stepAlong(pitch: number, steps: number, scale: readonly number[]): number {
  let result = pitch;
  for (let left = Math.abs(steps); left > 0; ) {
    result += Math.sign(steps);
    if (scale.includes(pitchClassOf(result))) left--;
  }
  return result;
}
