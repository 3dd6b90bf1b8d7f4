// Edits of the harmony of a scene or, with no scene, of the whole show.
import type { HarmonyConfig } from '../../../mapping/harmony/schema.ts';
import { progressionOf } from '../../../mapping/harmony/theory.ts';
import { nodeAt, removeAt, setAt, setOrRemove, swapAt } from '../config/edit.ts';
import { setSceneSetting } from '../config/scene-settings.ts';
import { type ParsedConfig, readConfig, sceneSettingsIn } from '../config/written.ts';
import { chordsInNewKey } from './theory.ts';

type Scene = string | undefined;

export const harmonyPath = (scene: Scene): string[] => [...(scene === undefined ? [] : ['scenes', scene]), 'harmony'];

/** What is written for this scene itself, or for the show. */
export const ownHarmony = (config: ParsedConfig, scene: Scene): HarmonyConfig | undefined =>
  scene === undefined ? config.harmony : sceneSettingsIn(config, scene).harmony;

/** The names of the key and the chords that are heard, wherever they come from. */
export function heardHarmony(config: ParsedConfig, scene: Scene): { key: string; chords: string[] } {
  const { key, chords } = progressionOf(config.harmony, scene === undefined ? {} : ownHarmony(config, scene));
  return { key: key.name, chords: chords.map(({ name }) => name) };
}

/** Makes sure that there is a `harmony` object to write into, above the mappings. */
export function withHarmony(text: string, scene: Scene): string {
  if (nodeAt(text, harmonyPath(scene))) return text;
  if (scene !== undefined) return setSceneSetting(text, scene, 'harmony', {});
  const added = setAt(text, ['harmony'], {});
  const keys = Object.keys(readConfig(text));
  const first = keys.findIndex((key) => key === 'mappings' || key === 'scenes');
  return (first < 0 ? [] : keys.slice(first)).reduceRight((each, key) => swapAt(each, [key], ['harmony']), added);
}

/** Sets some of a harmony's keys. An undefined value removes its key. */
export const setHarmony = (text: string, scene: Scene, values: HarmonyConfig): string =>
  Object.entries(values).reduce(
    (each, [key, value]) => setOrRemove(each, [...harmonyPath(scene), key], value),
    withHarmony(text, scene),
  );

/** Changes the key. Chords that the user chose move with it, and otherwise the new key plays its own. */
export function setKey(text: string, scene: Scene, key: string): string {
  const config = readConfig(text);
  const [own, heard] = [ownHarmony(config, scene), heardHarmony(config, scene)];
  const areChosen = own?.chords ?? (own?.key === undefined && config.harmony?.chords);
  return setHarmony(text, scene, { key, chords: areChosen ? chordsInNewKey(heard.chords, heard.key, key) : undefined });
}

/** Changes the chords. The key is written too if it was only implied, so that it does not change with them. */
export function changeChords(text: string, scene: Scene, transform: (chords: string[]) => string[]): string {
  const config = readConfig(text);
  const { key, chords } = heardHarmony(config, scene);
  const isKeyWritten = (ownHarmony(config, scene)?.key ?? config.harmony?.key) !== undefined;
  return setHarmony(text, scene, { ...(!isKeyWritten && { key }), chords: transform(chords) });
}

export const removeHarmony = (text: string, scene: Scene): string => removeAt(text, harmonyPath(scene));
