import type { Range } from '../../base/units.ts';
import type { FeatureInfo } from '../../features/catalogue.ts';

const TURN = 360;
const RADIANS = Math.PI / 180;

export const CIRCLE: Range = [-180, 180];

/** Whether the two ends of a feature's range are one attitude, as those of `roll` are. */
export const wraps = ({ unit, range }: FeatureInfo): boolean => unit === 'deg' && range[1] - range[0] === TURN;

/** The same angle, written within half a turn of another. */
export const nearAngle = (angle: number, centre: number): number =>
  Math.abs(angle - centre) > TURN / 2 ? angle - TURN * Math.round((angle - centre) / TURN) : angle;

/** Rewrites angles so that the seam does not run between them. They can then be averaged and compared as numbers. */
export function gather(angles: Float64Array): void {
  let x = 0;
  let y = 0;
  for (let i = 0; i < angles.length; i++) {
    x += Math.cos(angles[i] * RADIANS) || 0;
    y += Math.sin(angles[i] * RADIANS) || 0;
  }
  const centre = Math.atan2(y, x) / RADIANS;
  for (let i = 0; i < angles.length; i++) angles[i] = nearAngle(angles[i], centre);
}
