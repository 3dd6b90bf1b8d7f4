import type { Seconds } from '../../../base/units.ts';

const METRES_PER_G = 9.81;
/** The time constant with which the velocity leaks away, so that errors in the acceleration do not add up. */
const LEAK: Seconds = 0.6;
/** The direction of travel is taken from about this long ago, because the velocity itself is zero at a turning point. */
const TRAVEL: Seconds = 0.1;
/** In m/s. Below about this speed the direction of travel is uncertain, and braking counts for less. */
const SLOW = 0.2;

/** How hard a sensor is being brought to a stop. Setting off, and the pull of a swing, are not braking. */
export class Braking {
  private readonly velocity = new Float64Array(3);
  private readonly travel = new Float64Array(3);

  reset(): void {
    this.velocity.fill(0);
    this.travel.fill(0);
  }

  /**
   * Returns the part of the acceleration that opposes the recent direction of travel, in g.
   * @param acceleration Without gravity, in axes that turn as little as possible.
   */
  push(acceleration: Float64Array, interval: Seconds): number {
    const { velocity, travel } = this;
    const kept = LEAK / (LEAK + interval);
    const gain = interval / (TRAVEL + interval);
    let along = 0;
    let speed = 0;
    for (let axis = 0; axis < 3; axis++) {
      velocity[axis] = kept * (velocity[axis] + METRES_PER_G * acceleration[axis] * interval);
      travel[axis] += gain * (velocity[axis] - travel[axis]);
      along += acceleration[axis] * travel[axis];
      speed += travel[axis] * travel[axis];
    }
    return -along / (Math.sqrt(speed) + SLOW);
  }
}
