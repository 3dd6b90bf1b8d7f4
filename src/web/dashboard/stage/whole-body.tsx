import type { JSX } from 'preact';
import { clamp } from '../../../base/units.ts';
import type { Dancer } from '../connection/cast.ts';
import { numberAt, values } from '../connection/socket.ts';
import { glowOf, outlineOf, PARTS } from './body.ts';

/** A turn of this many deg/s, and an upward acceleration of this many g, move the figure as far as it goes. */
const FULL_TURN = 360;
const FULL_LIFT = 1;

/**
 * A dancer with one sensor, which stands for the whole body. The limbs open with the energy, the figure leans into a
 * turn and rises with the lift, and an accent flashes it. None of this is the real pose.
 */
export function WholeBody({ dancer: { path, sensors } }: { dancer: Dancer }): JSX.Element {
  const read = (feature: string): number => numberAt(values.value, feature) ?? 0;
  const level = Math.min(read(`${path}/level`), 1);
  // The level alone is nearly constant in real dancing, and the energy alone is slow.
  const spread = (level + Math.min(numberAt(values.value, `${path}/energy`) ?? level, 1)) / 2;
  const turn = clamp(read(`${path}/turn`) / FULL_TURN, -1, 1);
  const lift = clamp(read(`${sensors[0].path}/lift`) / FULL_LIFT, -1, 1);
  const glow = glowOf(read(`${path}/activity`));
  const outlines = PARTS.map((part) => {
    const side = part.startsWith('left') ? 1 : -1;
    const reach = part.endsWith('Arm') ? 0.85 * spread + 0.25 * lift : 0.45 * spread - 0.1 * lift;
    return { part, d: outlineOf(part, clamp(reach + 0.3 * side * turn, 0, 1)) };
  });
  const limbs = (className?: string): JSX.Element[] =>
    outlines.map(({ part, d }) => (
      <g key={part} class={part}>
        <path class={className} d={d} />
      </g>
    ));
  if (!sensors[0].online) return <path class="offline" d={outlines.map(({ d }) => d).join('')} />;
  return (
    <>
      <ellipse class="ripple" cy="156" rx="58" ry="9" data-flash={`${path}/accent`} />
      <g
        class="whole-body"
        style={{ transform: `translateY(${(-7 * lift).toFixed(1)}px) rotate(${(-9 * turn).toFixed(1)}deg)` }}
      >
        <g opacity={(0.3 * glow).toFixed(2)}>{limbs('halo')}</g>
        <g opacity={(0.7 + 0.3 * glow).toFixed(2)}>{limbs()}</g>
        <g class="flash" data-flash={`${path}/hit`}>
          {limbs()}
        </g>
      </g>
    </>
  );
}
