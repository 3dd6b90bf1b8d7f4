import type { JSONPath } from 'jsonc-parser';
import type { JSX } from 'preact';
import { addTo, lengthAt } from '../config/arranging.ts';
import { edit } from '../config/draft.ts';
import { keysAt, setAt } from '../config/edit.ts';
import { listOf, readConfig } from '../config/written.ts';
import { FeaturePicker } from '../forms/feature-picker.tsx';
import { complain } from '../link/api.ts';
import { features } from '../link/socket.ts';
import { closeDialog, openDialog } from '../parts/dialog.tsx';
import { plainly } from '../words/keys.ts';
import { choose } from './chosen.ts';
import { addInput } from './learner.ts';
import { firstMapping } from './targets.ts';

/** To the newest output. A show that has none is given one that plays in the dashboard. */
function add(from: string, scene: string | undefined): void {
  let path: JSONPath = [];
  closeDialog();
  edit((before) => {
    const output = keysAt(before, ['outputs']).at(-1) ?? 'synth';
    const present = features.value.map((feature) => feature.path);
    const input = addInput(before, from, output, scene, present);
    path = input?.path ?? [...listOf(scene), lengthAt(before, listOf(scene))];
    if (input) return input.text;
    const type = readConfig(before).outputs?.[output]?.type;
    const text = type ? before : setAt(before, ['outputs', output], { type: 'midi', port: false });
    return addTo(text, listOf(scene), firstMapping(from, output, type ?? 'midi'));
  }).then(
    () => choose(path),
    ({ message }) => complain(plainly(message)),
  );
}

export const AddMappingButton = ({ scene }: { scene: string | undefined }): JSX.Element => (
  <button
    type="button"
    onClick={() => openDialog(<FeaturePicker glob="" onPick={(from) => add(from, scene)} onClose={closeDialog} />)}
  >
    Add mapping
  </button>
);
