import type { JSX } from 'preact';
import type { SceneMessage } from '../../../mapping/scenes/schema.ts';
import { openDialog } from '../components/dialog.tsx';
import { parsedDraft } from '../config/draft.ts';
import { sceneSettingsIn } from '../config/written.ts';
import { noteName } from '../text/mappings.ts';
import { CueForm } from './cue-form.tsx';

function describeMessage({ output, address, args = [], program, note, cc }: SceneMessage): string {
  const midi = note !== undefined ? `note ${noteName(note)}` : program ? `program ${program}` : `controller ${cc}`;
  return `${address === undefined ? midi : [address, ...args].join(' ')} to ${output}`;
}

/** A scene's note, fade and messages in one line, which opens their form. */
export function CueSummary({ scene }: { scene: string }): JSX.Element {
  const { note, fadeMs, send = [] } = sceneSettingsIn(parsedDraft.value, scene);
  const parts = [
    note && `“${note}”`,
    fadeMs && `Fades in over ${fadeMs / 1000} s`,
    send.length > 0 && `Sends ${send.map(describeMessage).join(', ')}`,
  ].filter(Boolean);
  return (
    <div class="scene-row">
      <h3 class="title">Cue</h3>
      <button type="button" class="summary" onClick={() => openDialog(<CueForm scene={scene} />)}>
        {parts.length > 0 ? parts.join(' · ') : 'Add a note, a fade or messages'}
      </button>
    </div>
  );
}
