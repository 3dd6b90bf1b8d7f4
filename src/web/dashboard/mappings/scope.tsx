import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { axisTicks, formatValue } from '../../../base/format.ts';
import type { Range } from '../../../base/units.ts';
import { DragHandle } from './drag-handle.tsx';
import type { Handle } from './handles.ts';

/** The number of reports that a scope displays. Reports arrive ten times a second. */
export const SCOPE_LENGTH = 120;

export interface Trace {
  key: string;
  colour: string;
  points: (number | null)[];
}

/**
 * Returns an axis range that contains every value. The previous range is kept while it fits, so that the axis does not
 * jitter.
 */
function axisFor(numbers: number[], before: Range | undefined): Range {
  if (numbers.length === 0) return before ?? [0, 1];
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  const span = high - low || Math.abs(high) || 1;
  const margin = 0.04 * span;
  if (before && low - margin >= before[0] && high + margin <= before[1] && span > 0.4 * (before[1] - before[0]))
    return before;
  return [low - 0.15 * span, high + 0.15 * span];
}

/** Plots a live signal, with draggable lines for the settings that apply to it. */
export function Scope({ name, traces, handles }: { name: string; traces: Trace[]; handles: Handle[] }): JSX.Element {
  const view = useRef<{ axis?: Range; isDragging?: boolean }>({}).current;
  const numbers = [
    ...traces.flatMap(({ points }) => points.filter((point) => point !== null)),
    ...handles.map(({ value }) => value),
  ];
  if (!view.axis || !view.isDragging) view.axis = axisFor(numbers, view.axis);
  const [low, high] = view.axis;
  const y = (value: number): string => ((100 * (high - value)) / (high - low)).toFixed(2);
  const pathOf = (points: Trace['points']): string =>
    points
      .map((point, i) =>
        point === null
          ? ''
          : `${(points[i - 1] ?? null) === null ? 'M' : 'L'}${SCOPE_LENGTH - points.length + i} ${y(point)}h.01`,
      )
      .join('');
  return (
    <fieldset class="scope" aria-label={name}>
      <h3>{name}</h3>
      <div class="screen">
        {axisTicks(low, high, 4).map((tick) => (
          <span key={tick} class="tick" style={{ top: `${y(tick)}%` }}>
            <small>{formatValue(tick)}</small>
          </span>
        ))}
        <svg viewBox={`0 0 ${SCOPE_LENGTH} 100`} preserveAspectRatio="none" aria-hidden="true">
          {traces.map(({ key, colour, points }) => (
            <path key={key} d={pathOf(points)} stroke={colour} />
          ))}
        </svg>
        {handles.map((handle, column) => (
          <DragHandle
            key={handle.label}
            handle={handle}
            column={column}
            axis={[low, high]}
            onDragChange={(isDragging) => (view.isDragging = isDragging)}
          />
        ))}
      </div>
    </fieldset>
  );
}
