import type { JSX } from 'preact';
import { formatCount } from '../../../base/format.ts';
import { closeDialog, openDialog } from '../components/dialog.tsx';
import { NameDialog } from '../components/name-dialog.tsx';
import { change, edit } from '../config/draft.ts';
import { setAt, swapAt } from '../config/edit.ts';
import { assertNameIsFree, remove, rename } from '../config/restructure.ts';
import { command, status } from '../connection/status.ts';
import { addInstrument } from '../instruments/add.tsx';

const add = (name: string): Promise<void> =>
  edit((text) => {
    assertNameIsFree(text, 'scenes', name);
    return setAt(text, ['scenes', name], []);
  });

export const AddSceneButton = (): JSX.Element => (
  <button
    type="button"
    onClick={() =>
      openDialog(
        <NameDialog title="Add scene" action="Add" onName={add}>
          <p class="muted">One scene plays at a time, beginning with the first. The bottom bar switches them.</p>
        </NameDialog>,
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
  function removeScene(): void {
    change((text) => remove(text, 'scene', scene));
    closeDialog();
  }
  openDialog(
    <NameDialog title={`Scene: ${scene}`} action="Rename" name={scene} onName={renameTo}>
      <div class="group">
        <button type="button" onClick={removeScene}>
          Remove the scene{count > 0 && `, with its ${formatCount(count, 'mapping')}`}
        </button>
      </div>
    </NameDialog>,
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
  const moveButton = (direction: string, arrow: string, other: string | undefined): JSX.Element => (
    <button
      type="button"
      class="small"
      aria-label={`Move ${scene} ${direction}`}
      disabled={other === undefined}
      onClick={() => change((text) => swapAt(text, ['scenes', scene], ['scenes', other ?? scene]))}
    >
      {arrow}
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
      <span class="group push-right">
        <button
          type="button"
          class="small"
          aria-label={`Add an instrument to ${scene}`}
          onClick={() => addInstrument(scene)}
        >
          + Instrument
        </button>
        {moveButton('earlier', '↑', scenes[place - 1])}
        {moveButton('later', '↓', scenes[place + 1])}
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
