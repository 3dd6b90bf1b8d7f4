import type { JSX } from 'preact';
import type { HarmonyConfig } from '../../../mapping/harmony/schema.ts';
import { Fields } from '../forms/field.tsx';
import { FormDialog } from '../forms/form-dialog.tsx';
import { useFormState } from '../forms/form-state.ts';
import { CONFIG, resolve } from '../forms/schema.ts';
import { harmonyPath, setHarmony } from './edits.ts';

const ADVANCE = resolve(resolve(CONFIG.properties?.harmony ?? {}).properties?.advance ?? {});
const FIRST_TRIGGER = { from: '/ensemble/still', above: 0.5, minIntervalMs: 1000 };

interface Props {
  scene: string | undefined;
  initial: HarmonyConfig['advance'];
}

/** The form for a trigger that moves to the next chord. */
export function AdvanceForm({ scene, initial = FIRST_TRIGGER }: Props): JSX.Element {
  const form = useFormState('deferred', (text) => setHarmony(text, scene, { advance: initial, bars: undefined }));
  return (
    <FormDialog title="When the chord changes" form={form}>
      <p class="muted">The next chord begins each time this movement, fader or pedal triggers.</p>
      <Fields schema={ADVANCE} path={[...harmonyPath(scene), 'advance']} title="the trigger" />
    </FormDialog>
  );
}
