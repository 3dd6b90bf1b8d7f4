import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { Toggle } from '../components/toggle.tsx';
import type { Preset } from './connection-form.tsx';

interface Props {
  label: string;
  presets: Preset[];
  Form: (preset: Preset) => JSX.Element;
}

/** A column of presets, with the selected preset's description and form beside it. */
export function PresetTabs({ label, presets, Form }: Props): JSX.Element {
  const selected = useSignal(0);
  const preset = presets[selected.value];
  return (
    <div class="preset-tabs">
      <fieldset aria-label={label}>
        {presets.map(({ title }, i) => (
          <Toggle key={title} on={i === selected.value} onChange={() => (selected.value = i)}>
            {title}
          </Toggle>
        ))}
      </fieldset>
      <div key={preset.title}>
        <p>{preset.about}</p>
        <Form {...preset} />
      </div>
    </div>
  );
}
