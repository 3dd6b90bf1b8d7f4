import { type MotionSignals, type Point, SIGNAL } from '../signals/motion-signals.ts';

/** How much a point looks like a beat. On a beat a limb stops short: it accelerates upward, and hardly rotates. */
export const beatStrength = (signals: MotionSignals, point: Point): number =>
  signals.at(SIGNAL.vertical, point) + signals.at(SIGNAL.acceleration, point) / 2 - signals.at(SIGNAL.rotation, point);
