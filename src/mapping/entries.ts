import { orderedEntries, orderedKeys } from '../base/key-order.ts';
import type { HarmonyConfig } from './harmony/schema.ts';
import { assignChannels } from './instruments/channels.ts';
import { expandInstrument, partsOf } from './instruments/expand.ts';
import { type InstrumentConfig, isInstrument } from './instruments/schema.ts';
import type { OutputType } from './outputs/kinds.ts';
import { sceneMappings, sceneMappingsPath, sceneSettings } from './scenes/forms.ts';
import type { MappingConfig, MappingSet } from './schema.ts';

/** The parts of a config that decide which mappings there are. */
export interface Playable extends MappingSet {
  outputs: Record<string, { type: OutputType; programs?: Record<string, number> }>;
  styles: Record<string, unknown>;
}

export interface Entry<Config> {
  config: Config;
  scene: string | undefined;
  /** Its position in the config, as a JSON path. */
  path: (string | number)[];
}

export type WrittenEntry = Entry<MappingConfig | InstrumentConfig>;

/** A mapping that plays. The mappings of an instrument all have the instrument's path. */
export interface MappingEntry extends Entry<MappingConfig> {
  /** Whether it stands for a harmony's `advance`. */
  advancesChord?: boolean;
}

/** The mappings and instruments as the config lists them. */
export const writtenEntriesOf = ({ mappings, scenes }: Pick<MappingSet, 'mappings' | 'scenes'>): WrittenEntry[] => [
  ...mappings.map((config, i) => ({ config, scene: undefined, path: ['mappings', i] })),
  ...orderedEntries(scenes).flatMap(([scene, written]) =>
    sceneMappings(written).map((config, i) => ({ config, scene, path: [...sceneMappingsPath(scene, written), i] })),
  ),
];

/** The harmony of the show, and of each scene that has one. */
const harmoniesOf = ({ harmony, scenes }: MappingSet): Entry<HarmonyConfig>[] => [
  ...(harmony ? [{ config: harmony, scene: undefined, path: ['harmony'] }] : []),
  ...orderedEntries(scenes).flatMap(([scene, written]) => {
    const config = sceneSettings(written).harmony;
    return config ? [{ config, scene, path: ['scenes', scene, 'harmony'] }] : [];
  }),
];

/** Each harmony's `advance`, as a mapping without a target. */
export const advancesOf = (mappingSet: MappingSet): MappingEntry[] =>
  harmoniesOf(mappingSet).flatMap(({ config: { advance }, scene, path }) =>
    advance ? [{ config: { ...advance, to: {} }, scene, path: [...path, 'advance'], advancesChord: true }] : [],
  );

/** Every mapping that a config plays, with its instruments expanded. */
export function entriesOf(playable: Playable): MappingEntry[] {
  const written = writtenEntriesOf(playable);
  const styles = orderedKeys(playable.styles);
  const channels = assignChannels(written, playable, (config) => partsOf(config, styles).length);
  const mappings = written.flatMap((entry): MappingEntry[] => {
    const { config } = entry;
    if (!isInstrument(config)) return [{ ...entry, config }];
    const placement = { channels: channels.get(entry) ?? [], styles };
    return expandInstrument(config, placement).map((mapping) => ({ ...entry, config: mapping }));
  });
  // The chord moves first, so that a note on the same trigger belongs to the new chord.
  return [...advancesOf(playable), ...mappings];
}

/** The mappings that play exactly as the instrument at a path does, to be written in its place. */
export const convertToMappings = (playable: Playable, path: readonly (string | number)[]): MappingConfig[] =>
  entriesOf(playable)
    .filter((entry) => entry.path.join('/') === path.join('/'))
    .map(({ config }) => config);
