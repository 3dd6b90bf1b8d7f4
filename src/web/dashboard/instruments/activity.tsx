import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { clamp } from '../../../base/units.ts';
import { Meter } from '../components/meter.tsx';
import { cast } from '../connection/cast.ts';
import { reports } from '../mappings/reports.ts';

/** The meter falls to a third in this time after a note. */
const FALL_MS = 350;
/** Where the meter stands for the weakest note, and while notes are held. */
const WEAKEST_NOTE = 0.4;

/**
 * A meter that jumps at each note, in the colour of the dancer who played it.
 * @param isContinuous For a sound that has no notes. The meter is then its level.
 */
export function Activity({ id, isContinuous }: { id: string; isContinuous: boolean }): JSX.Element {
  const report = reports.value.find((each) => each.id === id);
  const last = useRef({ fired: [] as number[], at: 0, peak: 0, key: '' }).current;
  const instances = report?.playing ? report.instances : [];
  const now = performance.now();
  let level = last.peak * Math.exp((last.at - now) / FALL_MS);
  for (const [i, { fired, open, input, value, range, key }] of instances.entries()) {
    const isNew = fired > (last.fired[i] ?? fired);
    if (!isContinuous && !isNew && !open) continue;
    const share = typeof input === 'number' ? clamp((input - range[0]) / (range[1] - range[0]) || 0, 0, 1) : 1;
    const strength = isContinuous ? (value ?? 0) : WEAKEST_NOTE + (isNew ? (1 - WEAKEST_NOTE) * share : 0);
    if (strength <= level) continue;
    level = strength;
    Object.assign(last, { at: now, peak: strength, key });
  }
  last.fired = instances.map(({ fired }) => fired);
  const player = cast.value.find(({ segment }) => last.key.split('/').includes(segment));
  return <Meter share={level} colour={player?.colour} />;
}
