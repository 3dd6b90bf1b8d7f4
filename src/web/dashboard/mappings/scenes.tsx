import type { JSX } from 'preact';
import { formatCount } from '../../../base/format.ts';
import { refuseTaken, remove, rename } from '../config/arranging.ts';
import { change, edit } from '../config/draft.ts';
import { setAt, swapAt } from '../config/edit.ts';
import { addInstrument } from '../instruments/add.tsx';
import { command, status } from '../link/status.ts';
import { AskName } from '../parts/ask-name.tsx';
import { closeDialog, openDialog } from '../parts/dialog.tsx';
import { choose } from './chosen.ts';

const add = (name: string): Promise<void> =>
  edit((text) => {
    refuseTaken(text, 'scenes', name);
    return setAt(text, ['scenes', name], []);
  });

export const AddSceneButton = (): JSX.Element => (
  <button
    type="button"
    onClick={() =>
      openDialog(
        <AskName title="Add scene" action="Add" onName={add}>
          <p class="quiet">One scene plays at a time, beginning with the first. The bottom bar switches them.</p>
        </AskName>,
      )
    }
  >
    Add scene
  </button>
);

function editScene(scene: string, count: number): void {
  async function renameTo(name: string): Promise<void> {
    const wasPlaying = status.value?.scene === scene;
    await edit((text) => rename(text, 'scene', scene, name));
    if (wasPlaying) await command('scene', { name });
  }
  function drop(): void {
    choose(undefined);
    change((text) => remove(text, 'scene', scene));
    closeDialog();
  }
  openDialog(
    <AskName title={`Scene: ${scene}`} action="Rename" name={scene} onName={renameTo}>
      <div class="group">
        <button type="button" onClick={drop}>
          Remove the scene{count > 0 && `, with its ${formatCount(count, 'mapping')}`}
        </button>
      </div>
    </AskName>,
  );
}

export function SceneHeading({
  scene,
  scenes,
  count,
}: {
  scene: string;
  scenes: string[];
  count: number;
}): JSX.Element {
  const place = scenes.indexOf(scene);
  const mover = (word: string, sign: string, other: string | undefined): JSX.Element => (
    <button
      type="button"
      class="small"
      aria-label={`Move ${scene} ${word}`}
      disabled={other === undefined}
      onClick={() => change((text) => swapAt(text, ['scenes', scene], ['scenes', other ?? scene]))}
    >
      {sign}
    </button>
  );
  return (
    <div class="heading scene">
      <h2>{scene}</h2>
      {status.value?.scene === scene ? (
        <b class="tag good">Playing</b>
      ) : (
        <button
          type="button"
          class="small"
          aria-label={`Play ${scene}`}
          onClick={() => command('scene', { name: scene })}
        >
          Play
        </button>
      )}
      <span class="group last">
        <button
          type="button"
          class="small"
          aria-label={`Add an instrument to ${scene}`}
          onClick={() => addInstrument(scene)}
        >
          + Instrument
        </button>
        {mover('earlier', '↑', scenes[place - 1])}
        {mover('later', '↓', scenes[place + 1])}
        <button
          type="button"
          class="small"
          aria-label={`Edit the scene ${scene}`}
          onClick={() => editScene(scene, count)}
        >
          Edit
        </button>
      </span>
    </div>
  );
}
