import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { clamp, type Range } from '../../../base/units.ts';
import { edit } from '../config/draft.ts';
import { setAt } from '../config/edit.ts';
import { positions } from '../config/positions.ts';
import { showError } from '../connection/api.ts';
import type { Handle } from './handles.ts';

/** The minimum time between edits during a drag. Each edit restarts the mapping. */
const SEND_MS = 100;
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
  /** The dragged value, which is displayed until the config has caught up with it. */
  const wanted = useSignal<number | undefined>(undefined);
  const move = useRef({ gesture: {}, isSending: false, grabbedAt: 0, from: 0 }).current;
  const seen = positions.value;
  const value = wanted.value ?? handle.value;
  const step = Math.max(10 ** Math.floor(Math.log10((high - low) / 50)), handle.isWhole ? 1 : 0);

  async function moveTo(rough: number): Promise<void> {
    const to = clamp(
      Number((Math.round(rough / step) * step).toPrecision(10)),
      ...(handle.limits ?? [-Infinity, Infinity]),
    );
    if (to === handle.other) return;
    wanted.value = to;
    if (move.isSending) return;
    move.isSending = true;
    for (let sent: number | undefined; sent !== wanted.value; ) {
      const next: number = wanted.value;
      sent = next;
      const write = (text: string): string => setAt(text, seen.require(handle.path), handle.toConfig?.(next) ?? next);
      await edit(write, { gesture: move.gesture, keepsPositions: true }).catch(showError);
      await new Promise((resolve) => setTimeout(resolve, SEND_MS));
    }
    move.isSending = false;
    wanted.value = undefined;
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
        onFocus={() => (move.gesture = {})}
        onKeyDown={(event) => {
          if (!KEYS[event.key]) return;
          event.preventDefault();
          const to = value + KEYS[event.key] * step;
          void moveTo(Math.abs(to - (handle.other ?? Infinity)) < step / 2 ? to + Math.sign(to - value) * step : to);
        }}
        onPointerDown={({ currentTarget, pointerId, clientY }) => {
          currentTarget.setPointerCapture(pointerId);
          Object.assign(move, { gesture: {}, grabbedAt: clientY, from: value });
          onDragChange(true);
        }}
        onPointerMove={({ currentTarget, pointerId, clientY }) => {
          const height = currentTarget.closest('.screen')?.clientHeight;
          if (
            height &&
            currentTarget.hasPointerCapture(pointerId) &&
            (clientY !== move.grabbedAt || value !== move.from)
          )
            void moveTo(clamp(move.from + ((move.grabbedAt - clientY) / height) * (high - low), low, high));
        }}
        onLostPointerCapture={() => onDragChange(false)}
      >
        ↕ {handle.label} <b>{handle.format?.(value) ?? Number(value.toPrecision(5))}</b>
      </span>
    </div>
  );
}
