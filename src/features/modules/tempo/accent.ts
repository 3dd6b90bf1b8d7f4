import { OUTLINE, type Point } from '../../core/outlines.ts';
import type { Track } from '../../core/track.ts';

/** A beat is where a limb is brought up short: it is pushed upward, with effort, and hardly turns. */
export const accentOf = ({ outlines }: Track, point: Point): number =>
  outlines.at(OUTLINE.rising, point) + outlines.at(OUTLINE.effort, point) / 2 - outlines.at(OUTLINE.turning, point);
