import type { JSX } from 'preact';
import { status } from '../connection/status.ts';
import { openAddSceneDialog } from './dialogs.tsx';
import { sceneNames, viewedScene, viewScene } from './viewed.ts';

/** Chooses the scene to edit. It does not change the scene that is playing. */
export function SceneTabs(): JSX.Element {
  const tabs = sceneNames.value.length > 0 ? [undefined, ...sceneNames.value] : [];
  return (
    <fieldset class="scene-tabs" aria-label="Scene to edit">
      {tabs.map((scene) => (
        <button
          key={scene ?? ''}
          type="button"
          class={scene === undefined ? 'tab shared' : 'tab'}
          aria-label={`View ${scene ?? 'Every scene'}`}
          aria-current={scene === viewedScene.value}
          onClick={() => viewScene(scene)}
        >
          {scene !== undefined && scene === status.value?.scene && <i title="Playing" />}
          <bdi>{scene ?? 'Every scene'}</bdi>
        </button>
      ))}
      <button type="button" onClick={openAddSceneDialog}>
        Add scene
      </button>
    </fieldset>
  );
}
