import { hash, subSeed } from '../../base/random.ts';
import { clamp, type Seconds } from '../../base/units.ts';
import { BEAT } from './piece.ts';

/** A limb's angles from hanging straight down, in radians; a jolt along it and the body's bounce, in g. */
export interface Pose {
  swing: number;
  lift: number;
  twist: number;
  jolt: number;
  bounce: number;
}

/** Key poses lie on a grid of half beats, though not every step has one. */
const STEP: Seconds = BEAT / 2;
const STEPS_PER_BAR = 8;

/** The path from 0 to 1 with the least jerk, which is how people move between two poses. */
export function ease(share: number): number {
  const x = clamp(share, 0, 1);
  return x * x * x * (10 - 15 * x + 6 * x * x);
}

/** From one pose to the next. */
interface Move {
  start: Seconds;
  end: Seconds;
  from: number[];
  to: number[];
  strike: number;
}

/** One limb's part in a phrase: a seeded series of poses that can be read at any time, in any order. */
export class LimbPhrase {
  private readonly seed: number;
  private move: Move | undefined;

  constructor(
    private readonly phraseSeed: number,
    private readonly limb: number,
    private readonly isLeg: boolean,
  ) {
    this.seed = subSeed(phraseSeed, limb);
  }

  poseAt(time: Seconds): Pose {
    if (!this.move || time < this.move.start || time >= this.move.end) this.move = this.moveAt(time);
    const { start, end, from, to, strike } = this.move;
    const since = time - start;
    // A long interval is a pause followed by a move of at most one beat.
    const share = ease(1 - (end - time) / Math.min(end - start, BEAT));
    const angle = (axis: number, reach: number): number => reach * (from[axis] * (1 - share) + to[axis] * share);
    return {
      swing: angle(0, this.isLeg ? 0.8 : 1.2),
      lift: angle(1, this.isLeg ? 0.4 : 0.9),
      twist: angle(2, this.isLeg ? 0.7 : 1.3),
      jolt: strike && strike * Math.exp(-since / 0.03) * Math.sin(2 * Math.PI * 14 * since),
      bounce: 0.2 * Math.cos((2 * Math.PI * time) / BEAT),
    };
  }

  /** When the limb strikes or stamps, from time 0 up to a time. */
  strikes(until: Seconds): Seconds[] {
    const steps = Array.from({ length: Math.ceil(until / STEP) }, (_, step) => step);
    return steps.filter((step) => this.isKey(step) && this.strikeAt(step) > 0).map((step) => this.timeOf(step));
  }

  private moveAt(time: Seconds): Move {
    let to = Math.floor(time / STEP) - 1;
    while (!this.isKey(to) || this.timeOf(to) <= time) to++;
    let from = to - 1;
    while (!this.isKey(from)) from--;
    const angles = (step: number): number[] => [0, 1, 2].map((axis) => this.angleOf(step, axis));
    return {
      start: this.timeOf(from),
      end: this.timeOf(to),
      from: angles(from),
      to: angles(to),
      strike: this.strikeAt(from),
    };
  }

  private isKey(step: number): boolean {
    return step % 4 === 0 || hash(this.seed, step, 10) < (step % 2 === 0 ? 0.9 : 0.35);
  }

  /** Each pose comes a little before or after its grid time, as with a human dancer. */
  private timeOf(step: number): Seconds {
    return step * STEP + (hash(this.seed, step, 11) - 0.5) * (step % 2 === 0 ? 0.06 : 0.14);
  }

  /** In each bar one limb leads with larger movements. Off-beat poses are half the size. */
  private angleOf(step: number, axis: number): number {
    const leadingLimb = Math.floor(4 * hash(this.phraseSeed, Math.floor(step / STEPS_PER_BAR), 12));
    return (2 * hash(this.seed, step, axis) - 1) * (leadingLimb === this.limb ? 1.3 : 0.9) * (step % 2 === 0 ? 1 : 0.5);
  }

  private strikeAt(step: number): number {
    const strikes = step % 2 === 0 && hash(this.seed, step, 13) < (this.isLeg ? 0.2 : 0.06);
    return strikes ? 3 + 3 * hash(this.seed, step, 14) : 0;
  }
}
