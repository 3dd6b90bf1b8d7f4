import type { JSX } from 'preact';
import { clamp } from '../../../base/units.ts';

/** A bar for a value from 0 to 1. It is hidden from screen readers, so put the number beside it as text. */
export const Meter = ({ share, colour }: { share: number | null; colour?: string }): JSX.Element => (
  <span class="meter" aria-hidden="true">
    <span style={{ transform: `scaleX(${clamp(share || 0, 0, 1).toFixed(3)})`, background: colour }} />
  </span>
);
