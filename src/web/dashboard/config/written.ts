import { type JSONPath, parse } from 'jsonc-parser';
import type { InstrumentConfig } from '../../../mapping/instruments/schema.ts';
import { sceneMappingsPath, sceneSettings } from '../../../mapping/scenes/forms.ts';
import type { MappingConfig, MappingSet, SceneSettings } from '../../../mapping/schema.ts';
import { keysAt } from './edit.ts';

/** A source or an output. */
export type Connection = { type: string } & Record<string, unknown>;

/** The parts of a config that the dashboard reads. */
export type ParsedConfig = Partial<MappingSet> & {
  sources?: Record<string, Connection>;
  outputs?: Record<string, Connection>;
  dancers?: Record<string, Record<string, string | number>>;
  calibration?: Record<string, Record<string, number[]>>;
};

export const readConfig = (text: string): ParsedConfig => parse(text, [], { allowTrailingComma: true });

export const valueAt = (root: unknown, path: JSONPath): unknown =>
  path.reduce((within, key) => (within as Record<string, unknown> | undefined)?.[key], root);

export const playsInPage = (output: Connection | undefined): boolean =>
  output?.type === 'audio' || output?.port === false;

export const sceneSettingsIn = (config: ParsedConfig | undefined, scene: string): Partial<SceneSettings> =>
  sceneSettings(config?.scenes?.[scene]);

const listPathIn = (config: ParsedConfig, scene: string | undefined): JSONPath =>
  scene === undefined ? ['mappings'] : sceneMappingsPath(scene, config.scenes?.[scene]);

/**
 * Returns the path of a scene's mappings or, with no scene, of the mappings that play in every scene. A scene is either
 * that list, or an object that holds it.
 */
export const mappingListPath = (text: string, scene: string | undefined): JSONPath =>
  listPathIn(readConfig(text), scene);

interface Located<Config> {
  config: Config;
  scene: string | undefined;
  path: JSONPath;
}
export type LocatedMapping = Located<MappingConfig>;
export type LocatedInstrument = Located<InstrumentConfig>;

/** Every mapping and instrument, in the order of the text. */
export function entriesIn(text: string): Located<MappingConfig | InstrumentConfig>[] {
  const config = readConfig(text);
  return [undefined, ...keysAt(text, ['scenes'])].flatMap((scene) =>
    ((valueAt(config, listPathIn(config, scene)) ?? []) as (MappingConfig | InstrumentConfig)[]).map((each, i) => ({
      config: each,
      scene,
      path: [...listPathIn(config, scene), i],
    })),
  );
}

export const mappingsIn = (text: string): LocatedMapping[] =>
  entriesIn(text).filter((entry): entry is LocatedMapping => !('instrument' in entry.config));

export const instrumentsIn = (text: string): LocatedInstrument[] =>
  entriesIn(text).filter((entry): entry is LocatedInstrument => 'instrument' in entry.config);

/** Returns the wanted name, with a number added if it is taken: `Drums`, then `Drums 2`. */
export function unusedName(wanted: string, taken: readonly unknown[]): string {
  let name = wanted;
  for (let n = 2; taken.includes(name); n++) name = `${wanted} ${n}`;
  return name;
}
