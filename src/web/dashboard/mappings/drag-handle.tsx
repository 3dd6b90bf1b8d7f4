import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { clamp, type Range } from '../../../base/units.ts';
import { useLiveEdit } from '../config/use-live-edit.ts';
import type { Handle } from './handles.ts';

const KEYS: Record<string, number> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
};

interface Props {
  handle: Handle;
  column: number;
  axis: Range;
  onDragChange: (isDragging: boolean) => void;
}

/** A horizontal line on a scope that can be moved with the pointer or the arrow keys. */
export function DragHandle({ handle, column, axis: [low, high], onDragChange }: Props): JSX.Element {
  const live = useLiveEdit(handle.path, handle.toConfig);
  const move = useRef({ grabbedAt: 0, from: 0 }).current;
  const value = live.pending ?? handle.value;
  const step = Math.max(10 ** Math.floor(Math.log10((high - low) / 50)), handle.isWhole ? 1 : 0);

  function moveTo(rough: number): void {
    const to = clamp(
      Number((Math.round(rough / step) * step).toPrecision(10)),
      ...(handle.limits ?? [-Infinity, Infinity]),
    );
    if (to !== handle.other) live.set(to);
  }

  return (
    <div class={`line ${handle.kind}`} style={{ top: `${clamp((100 * (high - value)) / (high - low), 0, 100)}%` }}>
      <span
        class="drag-handle"
        style={{ left: `${1 + 30 * column}%` }}
        role="slider"
        tabIndex={0}
        aria-label={handle.label}
        aria-orientation="vertical"
        aria-valuenow={value}
        aria-valuemin={low}
        aria-valuemax={high}
        onFocus={live.beginGesture}
        onKeyDown={(event) => {
          if (!KEYS[event.key]) return;
          event.preventDefault();
          const to = value + KEYS[event.key] * step;
          moveTo(Math.abs(to - (handle.other ?? Infinity)) < step / 2 ? to + Math.sign(to - value) * step : to);
        }}
        onPointerDown={({ currentTarget, pointerId, clientY }) => {
          currentTarget.setPointerCapture(pointerId);
          live.beginGesture();
          Object.assign(move, { grabbedAt: clientY, from: value });
          onDragChange(true);
        }}
        onPointerMove={({ currentTarget, pointerId, clientY }) => {
          const height = currentTarget.closest('.screen')?.clientHeight;
          if (
            height &&
            currentTarget.hasPointerCapture(pointerId) &&
            (clientY !== move.grabbedAt || value !== move.from)
          )
            moveTo(clamp(move.from + ((move.grabbedAt - clientY) / height) * (high - low), low, high));
        }}
        onLostPointerCapture={() => onDragChange(false)}
      >
        ↕ {handle.label} <b>{handle.format?.(value) ?? Number(value.toPrecision(5))}</b>
      </span>
    </div>
  );
}
