// Edits that change several places in a config at once, so that no reference to an output or a scene is left dangling.
import type { JSONPath } from 'jsonc-parser';
import {
  copyTo,
  copyValue,
  keysAt,
  nodeAt,
  removeAt,
  removeWithComment,
  renameAt,
  setAt,
  swapAt,
  wrapAt,
} from './edit.ts';
import { type LocatedMapping, mappingListPath, mappingsIn, readConfig, unusedName } from './written.ts';

/** The kinds of named thing that a mapping's target can refer to. */
export type TargetKind = 'output' | 'scene';

export const lengthAt = (text: string, list: JSONPath): number => nodeAt(text, list)?.children?.length ?? 0;

export const addTo = (text: string, list: JSONPath, value: unknown): string =>
  setAt(text, [...list, lengthAt(text, list)], value);

export const mappingsSendingTo = (text: string, kind: TargetKind, name: string): LocatedMapping[] =>
  mappingsIn(text).filter(({ config }) => config.to[kind] === name);

export function assertNameIsFree(text: string, section: string, name: string): void {
  if (keysAt(text, [section]).includes(name)) throw new Error(`"${name}" is taken. Choose another name.`);
}

export function rename(text: string, kind: TargetKind, from: string, to: string): string {
  if (from === to) return text;
  assertNameIsFree(text, `${kind}s`, to);
  let renamed = mappingsSendingTo(text, kind, from).reduce(
    (each, { path }) => setAt(each, [...path, 'to', kind], to),
    text,
  );
  if (kind === 'scene' && readConfig(text).scene === from) renamed = setAt(renamed, ['scene'], to);
  return renameAt(renamed, [`${kind}s`, from], to);
}

/** Removes an output or a scene, and every mapping that sends to it. */
export function remove(text: string, kind: TargetKind, name: string): string {
  let rest = mappingsSendingTo(text, kind, name).reduceRight((each, { path }) => removeAt(each, path), text);
  if (kind === 'scene' && readConfig(text).scene === name) rest = removeAt(rest, ['scene']);
  return removeAt(rest, [`${kind}s`, name]);
}

export const moveToScene = (text: string, path: JSONPath, scene: string | undefined): string =>
  removeWithComment(copyTo(text, path, mappingListPath(text, scene)), path);

/** Inserts a copy of a mapping directly after the original. */
export function duplicate(text: string, path: JSONPath): string {
  const list = path.slice(0, -1);
  let copied = copyTo(text, path, list);
  for (let i = lengthAt(text, list); i > Number(path.at(-1)) + 1; i--)
    copied = swapAt(copied, [...list, i], [...list, i - 1]);
  return copied;
}

/** Sets or removes one of a scene's own settings. A scene that is written as a list is first turned into an object. */
export function setSceneSetting(text: string, scene: string, key: string, value: unknown): string {
  const path = ['scenes', scene];
  const type = nodeAt(text, path)?.type;
  if (!type) throw new Error(`The scene "${scene}" was removed or renamed in the meantime, so nothing was changed.`);
  if (value === undefined) return removeAt(text, [...path, key]);
  const written = setAt(type === 'array' ? wrapAt(text, path, 'mappings') : text, [...path, key], value);
  // The list of mappings is long, so the settings go before it.
  const isAfterList = keysAt(written, path).slice(-2).join() === `mappings,${key}`;
  return isAfterList ? swapAt(written, [...path, 'mappings'], [...path, key]) : written;
}

/** Inserts a copy of a scene directly after the original. */
export function duplicateScene(text: string, scene: string): string {
  const names = keysAt(text, ['scenes']);
  const copy = unusedName(scene, names);
  return names
    .slice(names.indexOf(scene) + 1)
    .reduceRight(
      (each, later) => swapAt(each, ['scenes', later], ['scenes', copy]),
      copyValue(text, ['scenes', scene], ['scenes', copy]),
    );
}

/** Moves all the mappings and programs of one MIDI output to another. */
export function transferMappings(text: string, from: string, to: string): string {
  const programs = Object.entries(readConfig(text).outputs?.[from].programs ?? {});
  const moved = mappingsSendingTo(text, 'output', from).reduce(
    (each, { path }) => setAt(each, [...path, 'to', 'output'], to),
    text,
  );
  return programs.reduce(
    (each, [channel, program]) => setAt(each, ['outputs', to, 'programs', channel], program),
    removeAt(moved, ['outputs', from, 'programs']),
  );
}
