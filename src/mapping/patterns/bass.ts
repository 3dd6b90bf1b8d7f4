import type { Seconds } from '../../base/units.ts';
import type { Harmony } from '../harmony/harmony.ts';
import { snapToScale } from '../pitch.ts';
import { type Pattern, type PatternRequest, stepAlong } from './pattern.ts';

/** After a silence this long, the bass comes back on the root. */
const PHRASE_GAP: Seconds = 1.5;
/** What follows the root, in turn. */
const DEPARTURES = ['fifth', 'root', 'octave', 'fifth', 'root', 'third'] as const;

/** A bass line. It plays the root at each new chord and after each other note, so at least every second note is one. */
export class BassPattern implements Pattern {
  readonly isLegato = true;
  readonly defaultCount = 1;
  private changeCount = -1;
  private lastAt: Seconds = -Infinity;
  private mayDepart = false;
  private departureCount = 0;

  choose({ centre, time }: PatternRequest, harmony: Harmony): number[] {
    const { bass, pitchClasses } = harmony.chord;
    const root = snapToScale(centre, [bass]);
    const departs = this.mayDepart && harmony.changeCount === this.changeCount && time - this.lastAt < PHRASE_GAP;
    this.changeCount = harmony.changeCount;
    this.lastAt = time;
    this.mayDepart = !departs;
    switch (departs ? DEPARTURES[this.departureCount++ % DEPARTURES.length] : 'root') {
      case 'fifth':
        return [snapToScale(root + (root > centre ? -5 : 7), pitchClasses)];
      case 'third':
        return [stepAlong(root, 1, pitchClasses)];
      case 'octave':
        return [root > centre + 2 ? root : root + 12];
      default:
        return [root];
    }
  }

  refit(pitches: readonly number[], centre: number, { chord }: Harmony): number[] {
    return pitches.map(() => snapToScale(centre, [chord.bass]));
  }
}
