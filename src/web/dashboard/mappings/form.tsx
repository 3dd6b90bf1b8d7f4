import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import type { MappingConfig } from '../../../mapping/schema.ts';
import { TRIGGER_KEYS } from '../../../mapping/trigger-keys.ts';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { valueAt } from '../config/written.ts';
import { Fields } from '../forms/field.tsx';
import { FormContext, useFormState } from '../forms/form-state.ts';
import { MAPPING } from '../forms/schema.ts';
import { TargetForm } from './target-form.tsx';

const INPUT_KEYS = ['from', 'dancers', 'combine', 'only', 'places'];
const TIMING_KEYS = [...TRIGGER_KEYS, 'when'];
const GENERAL_KEYS = ['name', 'mute', 'solo'];
/** All the remaining keys, so that a key that is added to the schema appears without a change here. */
const SHAPING_KEYS = Object.keys(MAPPING.properties ?? {}).filter(
  (key) => ![...INPUT_KEYS, ...TIMING_KEYS, ...GENERAL_KEYS, 'to'].includes(key),
);

/** The form for every key of a mapping. It takes only the path, so that live reports do not re-render it. */
export function MappingForm({ path }: { path: JSONPath }): JSX.Element | null {
  const form = useFormState('live');
  const mapping = valueAt(form.config, path) as MappingConfig | undefined;
  if (!mapping?.to) return null;
  const section = (title: string, keys: string[]): JSX.Element => (
    <section>
      <h3 class="title">{title}</h3>
      <Fields schema={MAPPING} path={path} title={title} keys={keys} />
    </section>
  );
  return (
    <FormContext.Provider value={form}>
      <ProblemNotice
        text={form.problem && `${form.problem}\nUntil this is fixed, the mapping keeps its previous settings.`}
      >
        <button type="button" onClick={form.discard}>
          Discard
        </button>
      </ProblemNotice>
      {section('Input', INPUT_KEYS)}
      <section>
        <h3 class="title">Target</h3>
        <TargetForm mapping={mapping} path={path} />
      </section>
      {section('Shaping', SHAPING_KEYS)}
      {section('Trigger', TIMING_KEYS)}
      {section('General', GENERAL_KEYS)}
    </FormContext.Provider>
  );
}
