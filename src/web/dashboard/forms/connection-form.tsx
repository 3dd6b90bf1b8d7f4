import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { draft } from '../config/draft.ts';
import { keysAt, renameAt, setAt } from '../config/edit.ts';
import { assertNameIsFree, rename } from '../config/restructure.ts';
import { type Connection, unusedName } from '../config/written.ts';
import { Fields } from './field.tsx';
import { type Change, FormContext, type FormState, useFormState } from './form-state.ts';
import { initialValueOf } from './initial-values.ts';
import { typesIn } from './schema.ts';

export type Section = 'sources' | 'outputs';

/** Ready-made settings for a common kind of source or output. */
export interface Preset {
  title: string;
  /** The initial name of the source or output. */
  name: string;
  about: string;
  config: Connection;
}

/** Adds a generic preset for each type in the schema that has none, so that a new type needs no dashboard code. */
export function withOtherTypes(section: Section, presets: Preset[], covered: string[] = []): Preset[] {
  const known = [...covered, ...presets.map(({ config }) => config.type)];
  const others = [...typesIn(section)].filter(([type]) => !known.includes(type));
  return [
    ...presets,
    ...others.map(([type, schema]) => ({
      title: type.toUpperCase(),
      name: type,
      about: schema.description ?? '',
      config: initialValueOf(schema, '') as Connection,
    })),
  ];
}

const USUAL_KEYS = ['host', 'port', 'url', 'topic', 'dancers', 'loop'];

export const isOwnComputer = (host: unknown = 'localhost'): boolean =>
  /^(127\.[\d.]+|::1|localhost)$/.test(String(host));

/** Returns a source's port if it is reachable from other computers. */
function openPortOf(source: Connection | undefined): unknown {
  const keys = typesIn('sources').get(source?.type ?? '')?.properties ?? {};
  return isOwnComputer(source?.host ?? keys.host?.default) ? undefined : (source?.port ?? keys.port?.default);
}

interface Props {
  section: Section;
  name: string;
  /** The initial settings, when the form adds a new source or output. */
  initial?: Connection;
  /** A further edit that is applied before it is added. */
  beforeAdding?: Change;
  /** A further edit that is applied last, and is given the final name. */
  afterNaming?: (text: string, name: string) => string;
  action: string;
  onDone: () => void;
  children?: ComponentChildren;
}

function NetworkWarning({ form, name }: { form: FormState; name: string }): JSX.Element | null {
  const source = form.config.sources?.[name];
  const port = openPortOf(source);
  if (port === undefined) return null;
  const hasCode = source?.type === 'phones' || source?.code !== undefined;
  return (
    <p class="notice warn problem">
      This opens port {String(port)} to the network. {hasCode ? 'Anyone there who has its code' : 'Anyone there'} can
      send movement to it, and do nothing else.
    </p>
  );
}

/** The settings form of a source or an output. Nothing is applied until its button is pressed. */
export function ConnectionForm({
  section,
  name: given,
  initial,
  beforeAdding,
  afterNaming,
  action,
  onDone,
  children,
}: Props): JSX.Element {
  const key = useSignal(initial ? unusedName(given, keysAt(draft.peek()?.text ?? '{}', [section])) : given).value;
  const name = useSignal(key);
  const path = [section, key];
  const form = useFormState('deferred', initial && ((text) => setAt(beforeAdding?.(text) ?? text, path, initial)));
  const schema = typesIn(section).get(form.config[section]?.[key]?.type ?? '');

  function withNewName(text: string): string {
    const to = name.value.trim() || key;
    if (to === key) return text;
    assertNameIsFree(text, section, to);
    return section === 'outputs' ? rename(text, 'output', key, to) : renameAt(text, path, to);
  }

  async function finish(): Promise<void> {
    const to = name.value.trim() || key;
    if (await form.commit((text) => afterNaming?.(withNewName(text), to) ?? withNewName(text))) onDone();
  }

  return (
    <FormContext.Provider value={form}>
      <div class="settings">
        <label class="setting">
          <span>Name</span>
          <input value={name} maxLength={64} onInput={({ currentTarget }) => (name.value = currentTarget.value)} />
        </label>
      </div>
      {schema && (
        <Fields
          schema={schema}
          path={path}
          title={key}
          keys={Object.keys(schema.properties ?? {}).filter((each) => each !== 'type')}
          pinned={USUAL_KEYS}
        />
      )}
      {section === 'sources' && <NetworkWarning form={form} name={key} />}
      <ProblemNotice text={form.problem} />
      <div class="group">
        <button type="button" class="primary" onClick={finish}>
          {action}
        </button>
        {children}
      </div>
    </FormContext.Provider>
  );
}
