import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { FILE_KINDS } from '../../../mapping/audio/schema.ts';
import { takesMidi } from '../../../mapping/outputs/kinds.ts';
import type { MappingConfig, TargetConfig } from '../../../mapping/schema.ts';
import { type Option, Select } from '../components/select.tsx';
import { keysAt } from '../config/edit.ts';
import { Fields } from '../forms/field.tsx';
import { FormContext } from '../forms/form-state.ts';
import { MAPPING, resolve } from '../forms/schema.ts';
import { applyRecipe, firstRecipe, type Recipe, recipeOf, recipesFor } from './recipes.ts';
import {
  CHANNEL_KEYS,
  CUE_KINDS,
  KINDS,
  keysFor,
  kindOf,
  MELODY,
  MIDI_KINDS,
  NOTE_ADDRESS_KEYS,
  retarget,
} from './targets.ts';

const TARGET = resolve(MAPPING.properties?.to ?? {});

/** The kinds of target that an output of this type offers. With no output, a mapping acts on the show itself. */
function kindsOn(type: string | undefined, hasScenes: boolean): string[] {
  if (type === undefined) return CUE_KINDS.filter((kind) => hasScenes || kind !== 'scene');
  return takesMidi(type) ? [MELODY, ...MIDI_KINDS, ...(type === 'audio' ? FILE_KINDS : [])] : [];
}

function keysOn(type: string | undefined, to: TargetConfig): string[] {
  const kind = kindOf(to);
  const own = keysFor(kind, Object.keys(TARGET.properties ?? {})).filter((key) => key !== 'note' || to.note !== true);
  if (type === undefined || takesMidi(type)) return own;
  // An instrument that was converted on such an output sends its notes to addresses.
  const keys = kind === 'address' ? own : [...NOTE_ADDRESS_KEYS, ...own.filter((key) => !CHANNEL_KEYS.includes(key))];
  return keys.filter((key) => type === 'osc' || !KINDS.address.keys.includes(key));
}

/** Where a mapping goes, and what it sends there. */
export function TargetForm({ mapping, path }: { mapping: MappingConfig; path: JSONPath }): JSX.Element {
  const form = useContext(FormContext);
  const { to } = mapping;
  const shown = to.note === true ? MELODY : kindOf(to);
  const typeOf = (output = ''): string | undefined => form.config.outputs?.[output]?.type;
  const recipesOn = (output = ''): Recipe[] => recipesFor(output, form.config.outputs?.[output]);
  const hasScenes = keysAt(form.text, ['scenes']).length > 0;
  const kinds = kindsOn(typeOf(to.output), hasScenes);
  const recipes = recipesOn(to.output);
  const recipe = recipeOf(to.address, recipes);

  function sendTo(output: string): void {
    const offered = kindsOn(typeOf(output), hasScenes);
    const wanted = [shown, mapping.scale ? MELODY : 'note', ...offered].find((kind) => offered.includes(kind));
    const first = firstRecipe(mapping, recipesOn(output));
    form.change(path, (text, at) => {
      const moved = retarget(text, at, wanted ?? 'address', output || undefined);
      return first ? applyRecipe(moved, at, first) : moved;
    });
  }

  return (
    <>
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
                options={kinds.map((each): Option => [each, KINDS[each]?.label ?? 'A melody that follows it'])}
                onChange={(wanted) => form.change(path, (text, at) => retarget(text, at, wanted, to.output))}
              />
            )}
            {recipes.length > 0 && shown === 'address' && (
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
        keys={keysOn(typeOf(to.output), to)}
        pinned={[kindOf(to)]}
      />
    </>
  );
}
