import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { closeDialog, openDialog } from '../components/dialog.tsx';
import { edit } from '../config/draft.ts';
import { keysAt } from '../config/edit.ts';
import { addTo, lengthAt } from '../config/restructure.ts';
import { mappingListPath, readConfig } from '../config/written.ts';
import { showError } from '../connection/api.ts';
import { features } from '../connection/socket.ts';
import { FeaturePicker } from '../forms/feature-picker.tsx';
import { SPEAKERS, withOutput } from '../instruments/edits.ts';
import { simplifyConfigError } from '../text/labels.ts';
import { applyRecipe, firstRecipe, recipesFor } from './recipes.ts';
import { select } from './selection.ts';
import { firstMapping } from './targets.ts';
import { addWekinatorInput } from './wekinator.ts';

/** Adds a mapping to the newest output. If the show has no output, one is added that plays in the dashboard. */
function add(from: string, scene: string | undefined): void {
  let path: JSONPath = [];
  closeDialog();
  edit((before) => {
    const output = keysAt(before, ['outputs']).at(-1) ?? SPEAKERS;
    const present = features.value.map((feature) => feature.path);
    const input = addWekinatorInput(before, from, output, scene, present);
    const list = mappingListPath(before, scene);
    path = input?.path ?? [...list, lengthAt(before, list)];
    if (input) return input.text;
    const type = readConfig(before).outputs?.[output]?.type;
    const text = withOutput(before, output);
    const mapping = firstMapping(from, output, type ?? 'audio');
    const recipe = firstRecipe(mapping, recipesFor(output, readConfig(text).outputs?.[output]));
    const added = addTo(text, list, mapping);
    return recipe ? applyRecipe(added, path, recipe) : added;
  }).then(
    () => select(path),
    ({ message }) => showError(simplifyConfigError(message)),
  );
}

export const AddMappingButton = ({ scene }: { scene: string | undefined }): JSX.Element => (
  <button
    type="button"
    class="push-right"
    onClick={() => openDialog(<FeaturePicker glob="" onPick={(from) => add(from, scene)} onClose={closeDialog} />)}
  >
    Add mapping
  </button>
);
