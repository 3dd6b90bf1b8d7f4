import type { JSX } from 'preact';
import { closeDialog, openDialog } from '../components/dialog.tsx';
import { NameDialog } from '../components/name-dialog.tsx';
import { change, edit } from '../config/draft.ts';
import { setAt } from '../config/edit.ts';
import { assertNameIsFree, duplicateScene, remove, rename } from '../config/restructure.ts';
import { command, status } from '../connection/status.ts';
import { viewScene } from './viewed.ts';

export function openAddSceneDialog(): void {
  async function add(name: string): Promise<void> {
    await edit((text) => {
      assertNameIsFree(text, 'scenes', name);
      return setAt(text, ['scenes', name], []);
    });
    viewScene(name);
  }
  openDialog(
    <NameDialog title="Add scene" action="Add" onName={add}>
      <p class="muted">One scene plays at a time, beginning with the first. The bottom bar switches them.</p>
    </NameDialog>,
  );
}

export function openEditSceneDialog(scene: string): void {
  async function renameTo(name: string): Promise<void> {
    const wasPlaying = status.value?.scene === scene;
    await edit((text) => rename(text, 'scene', scene, name));
    viewScene(name);
    if (wasPlaying) await command('scene', { name });
  }
  const button = (label: string, transform: (text: string) => string): JSX.Element => (
    <button
      type="button"
      onClick={() => {
        change(transform);
        closeDialog();
      }}
    >
      {label}
    </button>
  );
  openDialog(
    <NameDialog title={`Scene: ${scene}`} action="Rename" name={scene} onName={renameTo}>
      <div class="group">
        {button('Duplicate the scene', (text) => duplicateScene(text, scene))}
        {button('Remove the scene and all that is in it', (text) => remove(text, 'scene', scene))}
      </div>
    </NameDialog>,
  );
}
