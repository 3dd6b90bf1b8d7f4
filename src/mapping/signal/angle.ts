import type { Range } from '../../base/units.ts';
import type { FeatureInfo } from '../../features/catalogue.ts';

const TURN = 360;
const RADIANS = Math.PI / 180;

export const CIRCLE: Range = [-180, 180];

/** Whether a feature is an angle whose range wraps around, as that of `roll` does. */
export const isCircular = ({ unit, range }: FeatureInfo): boolean => unit === 'deg' && range[1] - range[0] === TURN;

/** The same angle, written within half a turn of another. */
export const nearAngle = (angle: number, centre: number): number =>
  Math.abs(angle - centre) > TURN / 2 ? angle - TURN * Math.round((angle - centre) / TURN) : angle;

/** Shifts angles by whole turns to lie near their circular mean, so that they can be averaged as plain numbers. */
export function unwrapAngles(angles: Float64Array): void {
  let x = 0;
  let y = 0;
  for (let i = 0; i < angles.length; i++) {
    x += Math.cos(angles[i] * RADIANS) || 0;
    y += Math.sin(angles[i] * RADIANS) || 0;
  }
  const centre = Math.atan2(y, x) / RADIANS;
  for (let i = 0; i < angles.length; i++) angles[i] = nearAngle(angles[i], centre);
}
