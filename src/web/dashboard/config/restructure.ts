// Edits that change several places in a config at once, so that no reference to an output or a scene is left dangling.
import type { JSONPath } from 'jsonc-parser';
import { FILE_KINDS } from '../../../mapping/audio/schema.ts';
import { copyTo, copyValue, keysAt, nodeAt, removeAt, removeWithComment, renameAt, setAt, swapAt } from './edit.ts';
import { entriesIn, mappingListPath, readConfig, sceneSettingsIn, unusedName, valueAt } from './written.ts';

/** The kinds of named thing that a mapping's target can refer to. */
export type TargetKind = 'output' | 'scene';

export const lengthAt = (text: string, list: JSONPath): number => nodeAt(text, list)?.children?.length ?? 0;

export const addTo = (text: string, list: JSONPath, value: unknown): string =>
  setAt(text, [...list, lengthAt(text, list)], value);

/** A place in the config that names an output or a scene. */
export interface Reference {
  what: 'instrument' | 'mapping' | 'message' | 'track';
  /** The item that cannot exist without it. */
  item: JSONPath;
  /** Where the name is written. */
  path: JSONPath;
}

/** Lists the references to an output or a scene. Those in one list are in the order of that list. */
export function referencesTo(text: string, kind: TargetKind, name: string): Reference[] {
  const config = readConfig(text);
  const found: Reference[] = [];
  const add = (what: Reference['what'], item: JSONPath, ...keys: string[]): void => {
    if (valueAt(config, [...item, ...keys]) === name) found.push({ what, item, path: [...item, ...keys] });
  };
  for (const { path, config: entry } of entriesIn(text))
    if ('instrument' in entry) add('instrument', path, kind);
    else add('mapping', path, 'to', kind);
  for (const scene of Object.keys(config.scenes ?? {})) {
    add('track', ['scenes', scene, 'track'], kind);
    for (const i of (sceneSettingsIn(config, scene).send ?? []).keys())
      add('message', ['scenes', scene, 'send', i], kind);
  }
  return found;
}

const redirect = (text: string, kind: TargetKind, from: string, to: string): string =>
  referencesTo(text, kind, from).reduce((each, { path }) => setAt(each, path, to), text);

export function assertNameIsFree(text: string, section: string, name: string): void {
  if (keysAt(text, [section]).includes(name)) throw new Error(`"${name}" is taken. Choose another name.`);
}

export function rename(text: string, kind: TargetKind, from: string, to: string): string {
  if (from === to) return text;
  assertNameIsFree(text, `${kind}s`, to);
  let renamed = redirect(text, kind, from, to);
  if (kind === 'scene' && readConfig(text).scene === from) renamed = setAt(renamed, ['scene'], to);
  return renameAt(renamed, [`${kind}s`, from], to);
}

/** Removes an output or a scene, and everything that sends to it. */
export function remove(text: string, kind: TargetKind, name: string): string {
  let rest = referencesTo(text, kind, name).reduceRight((each, { item }) => removeAt(each, item), text);
  if (kind === 'scene' && readConfig(text).scene === name) rest = removeAt(rest, ['scene']);
  return removeAt(rest, [`${kind}s`, name]);
}

export const moveToScene = (text: string, path: JSONPath, scene: string | undefined): string =>
  removeWithComment(copyTo(text, path, mappingListPath(text, scene)), path);

/** Moves the last item of a list to just after the item at a path. */
export function moveLastAfter(before: string, path: JSONPath): string {
  const list = path.slice(0, -1);
  let text = before;
  for (let i = lengthAt(text, list) - 1; i > Number(path.at(-1)) + 1; i--)
    text = swapAt(text, [...list, i], [...list, i - 1]);
  return text;
}

/** Inserts a copy of a mapping or an instrument directly after the original. */
export const duplicate = (text: string, path: JSONPath): string =>
  moveLastAfter(copyTo(text, path, path.slice(0, -1)), path);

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

/** Moves what plays notes on one output to another, with its programs. What plays audio files stays. */
export function transferMappings(text: string, from: string, to: string): string {
  const programs = Object.entries(readConfig(text).outputs?.[from].programs ?? {});
  const config = readConfig(text);
  const playsFile = (item: JSONPath): boolean =>
    [['file'], ...FILE_KINDS.map((kind) => ['to', kind])].some((keys) => valueAt(config, [...item, ...keys]));
  const moved = referencesTo(text, 'output', from).reduce(
    (each, { item, path }) => (playsFile(item) ? each : setAt(each, path, to)),
    text,
  );
  return programs.reduce(
    (each, [channel, program]) => setAt(each, ['outputs', to, 'programs', channel], program),
    removeAt(moved, ['outputs', from, 'programs']),
  );
}
