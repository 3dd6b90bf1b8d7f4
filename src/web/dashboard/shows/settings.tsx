import type { JSX } from 'preact';
import { valueAt } from '../config/written.ts';
import { isOwnComputer } from '../forms/connection-form.tsx';
import { Fields } from '../forms/field.tsx';
import { FormDialog } from '../forms/form-dialog.tsx';
import { useFormState } from '../forms/form-state.ts';
import { CONFIG } from '../forms/schema.ts';
import { labelOf } from '../text/labels.ts';

/** Config keys that are edited in another view, or that the user does not set. */
const EXCLUDED_KEYS = [
  '$schema',
  'version',
  'sources',
  'dancers',
  'calibration',
  'outputs',
  'mappings',
  'scenes',
  'styles',
  'harmony',
];
const KEYS = Object.keys(CONFIG.properties ?? {}).filter((key) => !EXCLUDED_KEYS.includes(key));

export function Settings(): JSX.Element {
  const form = useFormState('deferred');
  const opened = KEYS.filter((key) => !isOwnComputer(valueAt(form.config, [key, 'host'])));
  return (
    <FormDialog title="The show's settings" form={form}>
      <p class="muted">Remote control, the scene to begin with, and how features are measured. Most shows need none.</p>

      <Fields schema={CONFIG} path={[]} title="the show" keys={KEYS} isOpen />

      {opened.map((key) => (
        <p key={key} class="notice warn problem">
          {labelOf(key)} opens port {String(valueAt(form.config, [key, 'port']))} to the network. Commands from there
          need the access token.
        </p>
      ))}
    </FormDialog>
  );
}
