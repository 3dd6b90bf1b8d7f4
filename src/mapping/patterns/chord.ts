import { clamp } from '../../base/units.ts';
import type { Harmony } from '../harmony/harmony.ts';
import { type Chord, pitchClassOf } from '../harmony/theory.ts';
import { snapToScale } from '../pitch.ts';
import { type Pattern, type PatternRequest, stepAlong } from './pattern.ts';

const MAX_VOICES = 6;
/** The semitones between neighbouring voices of the first chord. */
const SPACING = 5;
/** Costs, in semitones of movement, for leaving out the root, the third, the fifth and any further note of a chord. */
const OMISSION_COSTS = [8, 12, 4, 9];
/** The cost of two voices a second apart, or below `MUDDY_BELOW` closer than a fourth. */
const CLOSENESS_COST = 3;
const MUDDY_BELOW = 50;
/** The voices may drift this many semitones from the centre at no cost. */
const FREE_DRIFT = 4;

const meanOf = (pitches: readonly number[]): number => pitches.reduce((sum, each) => sum + each, 0) / pitches.length;

function costOf(voicing: readonly number[], before: readonly number[], centre: number, chord: Chord): number {
  let cost = 0;
  voicing.forEach((pitch, i) => {
    const gap = i > 0 ? pitch - voicing[i - 1] : Infinity;
    if (gap < (pitch - gap < MUDDY_BELOW ? 5 : 3)) cost += CLOSENESS_COST;
    cost += Math.abs(pitch - before[i]);
  });
  chord.pitchClasses.forEach((note, i) => {
    if (!voicing.some((pitch) => pitchClassOf(pitch) === note)) cost += OMISSION_COSTS[Math.min(i, 3)];
  });
  return cost + 1.5 * voicing.length * Math.max(0, Math.abs(meanOf(voicing) - centre) - FREE_DRIFT);
}

/** The voicing of a chord that is reached from rising pitches by the least movement, without voices that cross. */
function leadVoices(before: readonly number[], centre: number, chord: Chord): number[] {
  const { pitchClasses } = chord;
  let best = before.map((pitch) => snapToScale(pitch, pitchClasses));
  let leastCost = Infinity;
  const extend = (voicing: number[]): void => {
    if (voicing.length === before.length) {
      const cost = costOf(voicing, before, centre, chord);
      if (cost < leastCost) [best, leastCost] = [voicing, cost];
      return;
    }
    const nearest = snapToScale(before[voicing.length], pitchClasses);
    for (const steps of [0, -1, 1]) {
      const pitch = stepAlong(nearest, steps, pitchClasses);
      if (pitch > (voicing.at(-1) ?? -Infinity)) extend([...voicing, pitch]);
    }
  };
  extend([]);
  return best;
}

/** A chord of `count` voices around the centre. From chord to chord, each voice moves as little as it can. */
export class ChordPattern implements Pattern {
  readonly defaultCount = 3;
  readonly choosesAgain = true;
  private voicing: number[] = [];
  private shift = 0;

  choose({ centre, shift, count }: PatternRequest, { chord }: Harmony): number[] {
    const voices = clamp(count, 0, MAX_VOICES);
    let before = this.voicing.slice(0, voices).map((pitch) => pitch + shift - this.shift);
    this.shift = shift;
    if (before.length === 0)
      before = Array.from({ length: voices }, (_, i) => Math.round(centre + SPACING * (i - (voices - 1) / 2)));
    while (before.length < voices) before.push(before[before.length - 1] + SPACING);
    this.voicing = voices > 0 ? leadVoices(before, centre, chord) : [];
    return this.voicing;
  }

  refit(pitches: readonly number[], centre: number, { chord }: Harmony): number[] {
    return leadVoices(pitches, centre, chord);
  }
}
