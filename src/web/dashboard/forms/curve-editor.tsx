import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { clamp } from '../../../base/units.ts';

type Point = [number, number];

const STEP = 0.02;
const MAX_POINTS = 64;
const ARROW_DIRECTIONS: Record<string, Point> = {
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
  ArrowRight: [1, 0],
  ArrowLeft: [-1, 0],
};

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/**
 * Edits a curve from input to output. Pressing adds a point or drags an existing one, and the arrow keys move the
 * focused point.
 */
export function CurveEditor({ points, onChange }: { points: Point[]; onChange: (to: Point[]) => void }): JSX.Element {
  const pad = useRef<HTMLDivElement>(null);
  const drag = useSignal<{ index: number; points: Point[] } | undefined>(undefined);
  const selected = useSignal(1);
  const shown = drag.value?.points ?? points;

  const moved = (all: Point[], i: number, [x, y]: Point): Point[] =>
    all.with(i, [
      clamp(Number(x.toFixed(2)), all[i - 1]?.[0] ?? 0, all[i + 1]?.[0] ?? 1),
      clamp(Number(y.toFixed(2)), 0, 1),
    ]);
  function pointOf({ clientX, clientY }: PointerEvent): Point {
    const { left, bottom, width, height } = (pad.current as HTMLElement).getBoundingClientRect();
    return [(clientX - left) / width, (bottom - clientY) / height];
  }
  function startDrag(event: PointerEvent): void {
    const own = (event.target as HTMLElement).dataset.index;
    const at = pointOf(event);
    const index = own ? Number(own) : points.filter(([x]) => x <= at[0]).length;
    if (!own && points.length >= MAX_POINTS) return;
    pad.current?.setPointerCapture(event.pointerId);
    selected.value = index;
    drag.value = { index, points: own ? points : moved(points.toSpliced(index, 0, at), index, at) };
  }
  function endDrag(): void {
    if (drag.value) onChange(drag.value.points);
    drag.value = undefined;
  }
  function splitWidestSegment(): void {
    const widths = points.slice(1).map(([x], i) => x - points[i][0]);
    const i = widths.indexOf(Math.max(...widths)) + 1;
    const middle: Point = [(points[i - 1][0] + points[i][0]) / 2, (points[i - 1][1] + points[i][1]) / 2];
    selected.value = i;
    onChange(moved(points.toSpliced(i, 0, middle), i, middle));
  }

  const line = [[0, shown[0][1]], ...shown, [1, shown[shown.length - 1][1]]].map(([x, y]) => `${x},${1 - y}`);
  return (
    <div class="curve">
      <div
        class="pad"
        ref={pad}
        onPointerDown={startDrag}
        onPointerMove={(event) => {
          const now = drag.value;
          if (now) drag.value = { ...now, points: moved(now.points, now.index, pointOf(event)) };
        }}
        onLostPointerCapture={endDrag}
      >
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
          <polyline points={line.join(' ')} />
        </svg>
        {shown.map(([x, y], i) => (
          <button
            key={i}
            type="button"
            data-index={i}
            style={{ left: percent(x), bottom: percent(y) }}
            aria-current={i === selected.value}
            aria-label={`Point ${i + 1}: ${percent(x)} in gives ${percent(y)} out`}
            onFocus={() => (selected.value = i)}
            onKeyDown={(event) => {
              const direction = ARROW_DIRECTIONS[event.key];
              if (!direction) return;
              event.preventDefault();
              onChange(moved(points, i, [x + STEP * direction[0], y + STEP * direction[1]]));
            }}
          />
        ))}
      </div>
      <div class="group">
        <button type="button" class="small" disabled={points.length >= MAX_POINTS} onClick={splitWidestSegment}>
          Add a point
        </button>
        <button
          type="button"
          class="small"
          disabled={points.length <= 2 || selected.value >= points.length}
          onClick={() => onChange(points.toSpliced(selected.value, 1))}
        >
          Remove the point
        </button>
      </div>
    </div>
  );
}
