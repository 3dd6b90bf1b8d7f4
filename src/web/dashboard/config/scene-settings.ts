// Edits of a scene's own settings. A scene that is written as a list is first turned into an object.
import { keysAt, nodeAt, removeAt, setAt, swapAt, wrapAt } from './edit.ts';

export function asSceneObject(text: string, scene: string): string {
  const type = nodeAt(text, ['scenes', scene])?.type;
  if (!type) throw new Error(`The scene "${scene}" was removed or renamed in the meantime, so nothing was changed.`);
  return type === 'array' ? wrapAt(text, ['scenes', scene], 'mappings') : text;
}

/** Removes an empty list of messages, and moves the settings above the mappings, which are long. */
export function tidyScene(before: string, scene: string): string {
  const path = ['scenes', scene];
  const text = nodeAt(before, [...path, 'send'])?.children?.length === 0 ? removeAt(before, [...path, 'send']) : before;
  const keys = keysAt(text, path);
  const later = keys.includes('mappings') ? keys.slice(keys.indexOf('mappings') + 1) : [];
  return later.reduce((each, key) => swapAt(each, [...path, 'mappings'], [...path, key]), text);
}

/** Sets one of a scene's settings, or removes it if the value is undefined. */
export function setSceneSetting(text: string, scene: string, key: string, value: unknown): string {
  const object = asSceneObject(text, scene);
  if (value === undefined) return removeAt(text, ['scenes', scene, key]);
  return tidyScene(setAt(object, ['scenes', scene, key], value), scene);
}
