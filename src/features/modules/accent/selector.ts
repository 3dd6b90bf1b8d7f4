import type { Seconds } from '../../../base/units.ts';
import { RelativeScale } from '../../math/relative-scale.ts';

/** In g. Noise, and the sway of someone who stands, stay below this. */
const LEAST_FORCE = 0.04;
/** A peak must be this many times the recent mean size of the force. */
const ABOVE_AMBIENT = 0.9;
/** Peaks closer together than this are one accent, such as a landing that reaches several sensors. */
const SAME_ACCENT: Seconds = 0.185;
/** An accent hides its rebound: the next must exceed this multiple of it, which decays with this time constant. */
const MASK = 1.5;
const MASK_DECAY: Seconds = 0.2;
/** In accents and g. */
const SCALE = { memory: 50, priorWeight: 4, leastUsual: 0.12 };

/** Decides which peaks of one dancer's sensors are accents, and how strong they are against that dancer's recent ones. */
export class AccentSelector {
  private readonly scale = new RelativeScale(SCALE);
  private lastTime: Seconds = -Infinity;
  private lastForce = 0;

  /**
   * Returns the strength of the accent, or 0 if the peak is none.
   * @param ambient The recent mean size of the force.
   */
  select(force: number, ambient: number, time: Seconds): number {
    // A sensor that sends in bursts may report a peak from before the last accent. That is too late to be played.
    const elapsed = time - this.lastTime;
    if (elapsed < SAME_ACCENT) return 0;
    const mask = MASK * this.lastForce * Math.exp(-elapsed / MASK_DECAY);
    if (!(force > Math.max(LEAST_FORCE, ABOVE_AMBIENT * ambient, mask))) return 0;
    this.lastTime = time;
    this.lastForce = force;
    const strength = this.scale.place(force);
    this.scale.add(force, 1);
    return Math.max(strength, 0.01);
  }
}
