import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import type { MappingConfig } from '../../../mapping/schema.ts';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { type Option, Select } from '../components/select.tsx';
import { keysAt } from '../config/edit.ts';
import { takesMidi, valueAt } from '../config/written.ts';
import { Fields } from '../forms/field.tsx';
import { FormContext, useFormState } from '../forms/form-state.ts';
import { MAPPING, resolve } from '../forms/schema.ts';
import { applyRecipe, firstRecipe, type Recipe, recipeOf, recipesFor } from './recipes.ts';
import { CUE_KINDS, KINDS, keysFor, kindOf, MELODY, MIDI_KINDS, retarget } from './targets.ts';

const TARGET = resolve(MAPPING.properties?.to ?? {});
const INPUT_KEYS = ['from', 'combine', 'only', 'places'];
const TRIGGER_KEYS = ['above', 'below', 'hysteresis', 'is', 'on', 'when', 'minIntervalMs', 'probability'];
const GENERAL_KEYS = ['name', 'mute', 'solo'];
/** All the remaining keys, so that a key that is added to the schema appears without a change here. */
const SHAPING_KEYS = Object.keys(MAPPING.properties ?? {}).filter(
  (key) => ![...INPUT_KEYS, ...TRIGGER_KEYS, ...GENERAL_KEYS, 'to'].includes(key),
);

/** The form for every key of a mapping. It takes only the path, so that live reports do not re-render it. */
export function MappingForm({ path }: { path: JSONPath }): JSX.Element | null {
  const form = useFormState('live');
  const mapping = valueAt(form.config, path) as MappingConfig | undefined;
  if (!mapping) return null;
  const { to } = mapping;
  const kind = kindOf(to);
  const shown = to.note === true ? MELODY : kind;
  const isMidi = (output: string | undefined): boolean => takesMidi(form.config.outputs?.[output ?? '']);
  const recipesOn = (output = ''): Recipe[] => recipesFor(output, form.config.outputs?.[output]);
  const recipes = recipesOn(to.output);
  const recipe = recipeOf(to.address, recipes);
  const hasScenes = keysAt(form.text, ['scenes']).length > 0;
  const kinds =
    to.output === undefined
      ? CUE_KINDS.filter((each) => hasScenes || each !== 'scene')
      : isMidi(to.output)
        ? [MELODY, ...MIDI_KINDS]
        : [];
  const isOsc = form.config.outputs?.[to.output ?? '']?.type === 'osc';

  function sendTo(output: string): void {
    const midiKind = isMidi(to.output) ? shown : mapping?.scale ? MELODY : 'note';
    const wanted = output === '' ? (hasScenes ? 'scene' : 'command') : isMidi(output) ? midiKind : 'address';
    const first = mapping && firstRecipe(mapping, recipesOn(output));
    form.change(path, (text, at) => {
      const moved = retarget(text, at, wanted, output || undefined);
      return first ? applyRecipe(moved, at, first) : moved;
    });
  }

  const section = (title: string, keys: string[], pinned?: string[]): JSX.Element => (
    <section>
      <h3 class="title">{title}</h3>
      <Fields schema={MAPPING} path={path} title={title} keys={keys} pinned={pinned} />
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
        <div class="settings">
          <div class="setting" data-key="output">
            <span>To</span>
            <div class="value">
              <Select
                label="Output"
                value={to.output ?? ''}
                options={[...keysAt(form.text, ['outputs']), ['', 'The show itself']]}
                onChange={sendTo}
              />
              {kinds.length > 0 && (
                <Select
                  label="What it sends"
                  value={shown}
                  options={kinds.map(
                    (each): Option => [each, each === MELODY ? 'A melody that follows it' : KINDS[each].label],
                  )}
                  onChange={(wanted) => form.change(path, (text, at) => retarget(text, at, wanted, to.output))}
                />
              )}
              {recipes.length > 0 && (
                <Select
                  label="What it sends"
                  value={recipe?.address ?? ''}
                  prompt="Your own message"
                  options={recipes.map(({ address, title }): Option => [address, title])}
                  onChange={(address) =>
                    form.change(path, (text, at) => applyRecipe(text, at, recipeOf(address, recipes) as Recipe))
                  }
                />
              )}
            </div>
            {recipe && <small>{recipe.hint}</small>}
          </div>
        </div>
        <Fields
          schema={TARGET}
          path={[...path, 'to']}
          title="Target"
          keys={keysFor(kind, Object.keys(TARGET.properties ?? {})).filter(
            (key) => (shown !== MELODY || key !== 'note') && (isOsc || !KINDS.address.keys.includes(key)),
          )}
          pinned={[kind]}
        />
      </section>
      {section('Shaping', SHAPING_KEYS)}
      {section('Trigger', TRIGGER_KEYS)}
      {section('General', GENERAL_KEYS)}
    </FormContext.Provider>
  );
}
