import type { MotionSignals, Point } from '../signals/motion-signals.ts';
import { SIGNAL } from '../signals/signal-list.ts';

/** How much a point looks like a beat. On a beat a limb stops short: it accelerates upward, and hardly rotates. */
export const beatStrength = (signals: MotionSignals, point: Point): number =>
  signals.at(SIGNAL.vertical, point) + signals.at(SIGNAL.forceChange, point) / 2 - signals.at(SIGNAL.rotation, point);

/** For predicting the beat, the start of an impact counts as well. Without it a beat falls in the middle of a stamp. */
export const onsetStrength = (signals: MotionSignals, point: Point): number =>
  beatStrength(signals, point) + 0.75 * signals.at(SIGNAL.impact, point);
