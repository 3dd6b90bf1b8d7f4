import { clamp } from '../../../base/units.ts';
import { halfOf } from '../../../features/core/placement.ts';

export const PARTS = ['leftLeg', 'rightLeg', 'trunk', 'leftArm', 'rightArm', 'head'] as const;
export type Part = (typeof PARTS)[number];

/**
 * Returns the body part to draw for a limb name. Anything that is not an arm, a leg or the head is drawn as the trunk.
 */
export function partOf(limb: string): Part {
  const half = halfOf(limb);
  if (!half) return /head/i.test(limb) ? 'head' : 'trunk';
  return `${/^l(?!eg)|left/i.test(limb) ? 'left' : 'right'}${half === 'upper' ? 'Arm' : 'Leg'}`;
}

/** Maps activity to a glow from 0 to 1 on a logarithmic scale, from just above stillness to vigorous dancing. */
export const glowOf = (activity: number): number => clamp(Math.log10(activity / 2e-5) / 2.4, 0, 1);

/**
 * Returns a body part's SVG path. The figure faces the viewer. A limb rises with its level, and does not represent the
 * real pose.
 */
export function outlineOf(part: Part, level: number): string {
  if (part === 'head') return 'M0 17a5.5 5.5 0 1 0 .01 0';
  if (part === 'trunk') return 'M0 43V88';
  const isArm = part.endsWith('Arm');
  const side = part.startsWith('left') ? 1 : -1;
  const [upper, lower] = isArm ? [0.3 + 1.5 * level, 0.2 + 2.5 * level] : [0.13 + 0.85 * level, 0.04 + 0.1 * level];
  const [x, y, length] = isArm ? [8, 45, 23] : [5, 94, 29];
  const step = (angle: number): string =>
    `l${(side * length * Math.sin(angle)).toFixed(1)} ${(length * Math.cos(angle)).toFixed(1)}`;
  return `M${side * x} ${y}${step(upper)}${step(lower)}`;
}
