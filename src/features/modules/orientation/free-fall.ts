import type { Seconds } from '../../../base/units.ts';

/** Vertical accelerations, in g. A quick bend of the knees does not come so near to free fall, or not for long. */
const [FALLING, LANDING] = [-0.75, -0.4];
const TAKE_OFF: Seconds = 0.05;
/** A loose strap or a kick in the air interrupts a fall for less than this. */
const TOUCH_DOWN: Seconds = 0.015;
/** No jump lasts longer, so a longer fall is a fault of the sensor. */
const LONGEST: Seconds = 2.5;

/** Whether a sensor is in free fall. */
export class FreeFallDetector {
  isAirborne = false;
  private fallen: Seconds = 0;
  private landed: Seconds = 0;

  push(lift: number, interval: Seconds): void {
    this.landed = lift < LANDING ? 0 : this.landed + interval;
    const isFalling = this.fallen >= TAKE_OFF ? this.landed < TOUCH_DOWN : lift < FALLING;
    this.fallen = isFalling ? this.fallen + interval : 0;
    this.isAirborne = this.fallen >= TAKE_OFF && this.fallen < LONGEST;
  }
}
