import { z } from 'zod';
import type { MappingEntry } from './entries.ts';

const switches = z.object({ mute: z.boolean(), solo: z.boolean(), freeze: z.boolean() });

/** What the operator has set on a mapping, and how to identify that mapping after an edit or a restart. */
export const settingsSchema = z.object({
  id: z.string(),
  /** The mapping's identity key. Stored state files use this name for it. */
  essence: z.string(),
  /** What the config said, as opposed to the switches in effect. */
  written: z.object({ name: z.string(), mute: z.boolean(), solo: z.boolean() }).partial(),
  switches,
  frozen: z.array(z.tuple([z.string(), z.tuple([z.number(), z.number()]).readonly()])),
});

export type Switches = z.output<typeof switches>;
export type Settings = z.output<typeof settingsSchema>;

/** The part of a mapping that `inheritSettings` uses. */
interface SettingsOwner {
  id: string;
  identityKey: string;
  entry: MappingEntry;
  applySettings(settings: Settings): void;
}

/**
 * Gives each mapping the old settings with the same identity key, or else the same name, or else the same position.
 * @param byPosition Whether to match by position, which is reliable after a single edit but not after a restart.
 */
export function inheritSettings(
  mappings: readonly SettingsOwner[],
  settings: readonly Settings[],
  byPosition: boolean,
): void {
  const [unmatched, unused] = [new Set(mappings), new Set(settings)];
  const matchBy = (fits: (mapping: SettingsOwner, old: Settings) => boolean): void => {
    for (const old of unused)
      for (const mapping of unmatched) {
        if (!fits(mapping, old)) continue;
        mapping.applySettings(old);
        unmatched.delete(mapping);
        unused.delete(old);
        break;
      }
  };
  matchBy(({ identityKey }, old) => identityKey === old.essence);
  matchBy(
    ({ entry, id }, old) => old.written.name !== undefined && entry.config.name === old.written.name && id === old.id,
  );
  matchBy(({ entry }, { written }) => written.name !== undefined && entry.config.name === written.name);
  if (byPosition) matchBy(({ id }, old) => id === old.id);
}
