import type { Harmony } from '../harmony/harmony.ts';
import { snapToScale } from '../pitch.ts';
import { type Pattern, type PatternRequest, stepAlong } from './pattern.ts';

/** A run of `count` notes of the chord around the centre: upwards, or downwards if the count is negative. */
export class ArpeggioPattern implements Pattern {
  readonly isSequence = true;
  readonly defaultCount = 3;
  private lastStart = Number.NaN;

  choose({ centre, count }: PatternRequest, { chord }: Harmony): number[] {
    const { pitchClasses } = chord;
    const direction = count < 0 ? -1 : 1;
    const length = Math.max(1, Math.abs(count));
    const centred = stepAlong(snapToScale(centre, pitchClasses), -direction * (length >> 1), pitchClasses);
    // A run that would repeat the last one begins a note further on.
    const start = centred === this.lastStart ? stepAlong(centred, direction, pitchClasses) : centred;
    this.lastStart = start;
    return Array.from({ length }, (_, i) => stepAlong(start, direction * i, pitchClasses));
  }

  refit(pitches: readonly number[], _centre: number, { chord }: Harmony): number[] {
    return pitches.map((pitch) => snapToScale(pitch, chord.pitchClasses));
  }
}
