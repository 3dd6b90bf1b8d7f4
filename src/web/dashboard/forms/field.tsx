// Generates a form for any part of the config from its schema. A few keys have custom controls, in widgets.tsx.
import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { Select } from '../components/select.tsx';
import { keysAt, renameAt } from '../config/edit.ts';
import { valueAt } from '../config/written.ts';
import { cast } from '../connection/cast.ts';
import { hintText, labelOf, variantLabel } from '../text/labels.ts';
import { FormContext } from './form-state.ts';
import { initialValueOf, initialValueOfVariant } from './initial-values.ts';
import { itemOf, resolve, type Schema, type Variant, variantFor, variantsOf } from './schema.ts';
import { parseScalar, TextInput } from './text-input.tsx';
import { type ControlProps, widgetFor } from './widgets.tsx';

const nameOf = (variant: Variant): string => (variant.shape === 'fixed' ? String(variant.const) : variant.shape);

export const RemoveButton = ({ label, onClick }: { label: string; onClick: () => void }): JSX.Element => (
  <button type="button" class="remove" aria-label={`Remove ${label}`} title="Remove" onClick={onClick}>
    ×
  </button>
);

function Scalar({ variant, path, label, value, form }: ControlProps): JSX.Element {
  const { types, minimum, maximum, maxLength } = variant;
  const isNumber = !types.includes('string');
  return (
    <TextInput
      label={label}
      class={types.length > 1 || isNumber ? 'short' : 'grow'}
      type={isNumber ? 'number' : path.at(-1) === 'password' ? 'password' : 'text'}
      step={types[0] === 'integer' ? 1 : 'any'}
      min={minimum}
      max={maximum}
      maxLength={maxLength}
      value={String(value ?? '')}
      onChange={(text) => (text !== '' || !isNumber) && form.set(path, parseScalar(text, variant))}
    />
  );
}

function List({ variant, path, name, label, value, form }: ControlProps): JSX.Element {
  const items = value as unknown[];
  const { minItems = 0, maxItems = Infinity } = variant;
  const add = (): void => form.set([...path, items.length], items.at(-1) ?? initialValueOf(itemOf(variant), name));
  return (
    <div class="nested">
      {items.map((_, i) => (
        <div key={i} class="item">
          <Value schema={itemOf(variant)} path={[...path, i]} name={name} label={`${label} ${i + 1}`} />
          {items.length > minItems && (
            <RemoveButton label={`${label} ${i + 1}`} onClick={() => form.set([...path, i], undefined)} />
          )}
        </div>
      ))}
      {items.length < maxItems && (
        <button type="button" class="small" aria-label={`Add to ${label}`} onClick={add}>
          {items.length === 0 ? 'Add one' : 'Add another'}
        </button>
      )}
    </div>
  );
}

function Table({ variant, path, name, label, form }: ControlProps): JSX.Element {
  const keys = keysAt(form.text, path);
  function add(): void {
    let key = 1;
    while (keys.includes(String(key))) key++;
    form.set([...path, String(key)], initialValueOf(itemOf(variant), name));
  }
  return (
    <div class="nested">
      {keys.map((key, i) => (
        <div key={i} class="item">
          <TextInput
            label={`${label}, key ${i + 1}`}
            class="short"
            value={key}
            onChange={(to) =>
              to && !keys.includes(to) && form.change([...path, key], (text, at) => renameAt(text, at, to))
            }
          />
          <Value schema={itemOf(variant)} path={[...path, key]} name={name} label={`${label} for ${key}`} />
          <RemoveButton label={`${label} for ${key}`} onClick={() => form.set([...path, key], undefined)} />
        </div>
      ))}
      <button type="button" class="small" aria-label={`Add to ${label}`} onClick={add}>
        Add another
      </button>
    </div>
  );
}

function Control(props: ControlProps): JSX.Element | null {
  const { variant, path, name, label, value, form } = props;
  const Widget = widgetFor(props);
  if (Widget) return <Widget {...props} />;
  switch (variant.shape) {
    case 'fixed':
      return null;
    case 'switch':
      return (
        <input type="checkbox" aria-label={label} checked={value === true} onChange={() => form.set(path, !value)} />
      );
    case 'scalar':
      return <Scalar {...props} />;
    case 'tuple':
      return (
        <>
          {(variant.items as Schema[]).map((item, i, { length }) => (
            <Value
              key={i}
              schema={item}
              path={[...path, i]}
              name={name}
              label={`${label}, ${length === 2 ? ['from', 'to'][i] : i + 1}`}
            />
          ))}
        </>
      );
    case 'list':
      return <List {...props} />;
    case 'record':
      return <Table {...props} />;
    case 'object':
      return (
        <fieldset class="nested" aria-label={label}>
          <Fields schema={variant} path={path} title={label} />
        </fieldset>
      );
  }
}

interface ValueProps {
  schema: Schema;
  path: JSONPath;
  /** The value's own key or, for an item of a list or table, the key of that list or table. */
  name: string;
  label: string;
}

/** The control for one value, with a drop-down list of its other variants if it has any. */
function Value({ schema, path, name, label }: ValueProps): JSX.Element {
  const form = useContext(FormContext);
  const given = valueAt(form.config, path);
  const value = given === undefined ? resolve(schema).default : given;
  const variants = variantsOf(schema);
  const variant = variantFor(schema, value) ?? variants.find(({ shape }) => shape === 'scalar');
  function changeVariant(selected: string): void {
    const next = variants.find((each) => nameOf(each) === selected) as Variant;
    form.set(path, initialValueOfVariant(next, name, value));
    // A list of features needs "combine" to give a single value.
    const combine = [...path.slice(0, -1), 'combine'];
    if (name === 'from' && selected === 'list' && !valueAt(form.config, combine)) form.set(combine, 'mean');
  }
  return (
    <div class={variants.length > 1 && ['scalar', 'tuple'].includes(variant?.shape ?? '') ? 'value plain' : 'value'}>
      {variants.length > 1 && (
        <Select
          label={variants.every(({ shape }) => shape === 'fixed') ? label : `Kind of ${label}`}
          value={variant ? nameOf(variant) : ''}
          options={variants.map((each) => [nameOf(each), variantLabel(name, nameOf(each))])}
          onChange={changeVariant}
        />
      )}
      {variant && <Control {...{ variant, path, name, label, value, form }} />}
    </div>
  );
}

interface FieldsProps {
  schema: Schema;
  path: JSONPath;
  title: string;
  /** The keys to offer. The default is all of them. */
  keys?: string[];
  /** Keys that are always displayed, with their default value if they are not set. They cannot be removed. */
  pinned?: string[];
  /** Whether the "More" menu starts expanded. */
  isOpen?: boolean;
}

/** Displays the keys of an object that are set, and a "More" menu for adding the others. */
export function Fields({ schema, path, title, keys, pinned = [], isOpen }: FieldsProps): JSX.Element {
  const form = useContext(FormContext);
  const { properties = {}, required = [] } = schema;
  const value = (valueAt(form.config, path) ?? {}) as Record<string, unknown>;
  const all = (keys ?? Object.keys(properties)).filter((key) => key in properties);
  const isFixed = (key: string): boolean => required.includes(key) || pinned.includes(key);
  const absent = all.filter((key) => !(key in value) && !isFixed(key));
  const hintOf = (key: string): string => hintText(resolve(properties[key]).description);
  return (
    <div class="settings">
      {all
        .filter((key) => !absent.includes(key))
        .map((key) => (
          <div key={key} class="setting" data-key={key}>
            <span title={`"${key}"`}>{labelOf(key)}</span>
            <div class="item">
              <Value schema={properties[key]} path={[...path, key]} name={key} label={labelOf(key)} />
              {!isFixed(key) && (
                <RemoveButton label={labelOf(key)} onClick={() => form.set([...path, key], undefined)} />
              )}
            </div>
            {key !== 'from' && hintOf(key) && <small>{hintOf(key)}</small>}
          </div>
        ))}
      {absent.length > 0 && (
        <details class="more" open={isOpen}>
          <summary aria-label={`More for ${title}`}>More</summary>
          <div class="group">
            {absent.map((key) => (
              <button
                key={key}
                type="button"
                class="small"
                data-key={key}
                title={hintOf(key)}
                onClick={({ currentTarget }) => {
                  const rows = currentTarget.closest('.settings');
                  currentTarget.closest('details')?.toggleAttribute('open', isOpen === true);
                  const initial = initialValueOf(properties[key], key);
                  // A list of dancers begins with one of the cast.
                  const first = key === 'dancers' && Array.isArray(initial) && cast.peek().at(0);
                  form.set([...path, key], first ? [first.name] : initial);
                  setTimeout(() =>
                    rows
                      ?.querySelector<HTMLElement>(`:scope > [data-key="${key}"] :is(input, select, button)`)
                      ?.focus(),
                  );
                }}
              >
                + {labelOf(key)}
              </button>
            ))}
          </div>
        </details>
      )}
    </div>
  );
}
