import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { useLiveEdit } from '../config/use-live-edit.ts';

export interface SliderScale {
  min: number;
  max: number;
  step: number;
  format: (value: number) => string;
}

export const PERCENT: SliderScale = { min: 0, max: 1, step: 0.01, format: (value) => `${Math.round(100 * value)}%` };

interface Props {
  label: string;
  path: JSONPath;
  value: number;
  scale: SliderScale;
}

/** A slider for a number in the config, followed by its value. It is heard while it moves. */
export function ConfigSlider({ label, path, value: saved, scale: { min, max, step, format } }: Props): JSX.Element {
  const live = useLiveEdit(path);
  const value = live.pending ?? saved;
  return (
    <span class="slider">
      <input
        type="range"
        aria-label={label}
        aria-valuetext={format(value)}
        min={Math.min(min, value)}
        max={Math.max(max, value)}
        step={step}
        value={value}
        onFocus={live.beginGesture}
        onPointerDown={live.beginGesture}
        onInput={({ currentTarget }) => live.set(currentTarget.valueAsNumber)}
      />
      <span aria-hidden="true">{format(value)}</span>
    </span>
  );
}
