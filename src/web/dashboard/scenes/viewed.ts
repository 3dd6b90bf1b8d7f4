import { computed, signal } from '@preact/signals';
import { draft } from '../config/draft.ts';
import { keysAt } from '../config/edit.ts';
import { command, status } from '../connection/status.ts';

export const sceneNames = computed(() => keysAt(draft.value?.text ?? '{}', ['scenes']));

/** Undefined while the view follows the scene that is playing. */
const chosen = signal<{ scene: string | undefined } | undefined>(undefined);

/** The scene that the Music view displays, or undefined for the part of the show that plays in every scene. */
export const viewedScene = computed((): string | undefined => {
  if (chosen.value && chosen.value.scene === undefined) return undefined;
  return [chosen.value?.scene, status.value?.scene].find((name): name is string =>
    sceneNames.value.some((each) => each === name),
  );
});

/** Displays a scene, and stays on it when another one starts to play. */
export function viewScene(scene: string | undefined): void {
  chosen.value = { scene };
}

/** Plays a scene. From then on the view follows the scene that is playing. */
export async function playScene(name: string): Promise<void> {
  await command('scene', { name });
  chosen.value = undefined;
}

/** Whether an instrument or a mapping belongs to the viewed scene or to every scene. */
export const isInView = ({ scene }: { scene: string | undefined }): boolean =>
  scene === undefined || scene === viewedScene.value;
