import type { JSX } from 'preact';
import { change } from '../config/draft.ts';
import { swapAt } from '../config/edit.ts';
import { status } from '../connection/status.ts';
import { openEditSceneDialog } from './dialogs.tsx';
import { playScene, sceneNames } from './viewed.ts';

/** A scene's name, with buttons that play, move and edit it. */
export function SceneHeading({ scene }: { scene: string }): JSX.Element {
  const index = sceneNames.value.indexOf(scene);
  const moveButton = (direction: string, arrow: string, other: string | undefined): JSX.Element => (
    <button
      type="button"
      class="small"
      aria-label={`Move ${scene} ${direction}`}
      title={`Move ${direction}`}
      disabled={other === undefined}
      onClick={() => change((text) => swapAt(text, ['scenes', scene], ['scenes', other ?? scene]))}
    >
      {arrow}
    </button>
  );
  return (
    <div class="heading">
      <h2>{scene}</h2>
      {status.value?.scene === scene ? (
        <b class="tag good">Playing</b>
      ) : (
        <button type="button" class="small primary" aria-label={`Play ${scene}`} onClick={() => playScene(scene)}>
          Play
        </button>
      )}
      <span class="group push-right">
        {moveButton('earlier', '←', sceneNames.value[index - 1])}
        {moveButton('later', '→', sceneNames.value[index + 1])}
        <button
          type="button"
          class="small"
          aria-label={`Edit the scene ${scene}`}
          onClick={() => openEditSceneDialog(scene)}
        >
          Edit
        </button>
      </span>
    </div>
  );
}
