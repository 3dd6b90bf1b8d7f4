import { z } from 'zod';
import type { MappingEntry } from './schema.ts';

const switches = z.object({ mute: z.boolean(), solo: z.boolean(), freeze: z.boolean() });

/** What the operator has set on a mapping, and how to know that mapping again after an edit or a restart. */
export const settingsSchema = z.object({
  id: z.string(),
  essence: z.string(),
  written: z.object({ name: z.string(), mute: z.boolean(), solo: z.boolean() }).partial(),
  switches,
  frozen: z.array(z.tuple([z.string(), z.tuple([z.number(), z.number()]).readonly()])),
});

export type Switches = z.output<typeof switches>;
export type Settings = z.output<typeof settingsSchema>;

/** The part of a mapping that `inherit` uses. */
interface SettingsOwner {
  id: string;
  essence: string;
  entry: MappingEntry;
  adopt(settings: Settings): void;
}

/**
 * Gives each mapping the settings of the one that plays the same, or else has its name, or else its place.
 * @param byPlace Whether one in the same place is likely the same, as it is after a single edit.
 */
export function inherit(mappings: readonly SettingsOwner[], settings: readonly Settings[], byPlace: boolean): void {
  const [heirs, left] = [new Set(mappings), new Set(settings)];
  const pair = (fits: (mapping: SettingsOwner, old: Settings) => boolean): void => {
    for (const old of left)
      for (const mapping of heirs) {
        if (!fits(mapping, old)) continue;
        mapping.adopt(old);
        heirs.delete(mapping);
        left.delete(old);
        break;
      }
  };
  pair(({ essence }, old) => essence === old.essence);
  pair(
    ({ entry, id }, old) => old.written.name !== undefined && entry.config.name === old.written.name && id === old.id,
  );
  pair(({ entry }, { written }) => written.name !== undefined && entry.config.name === written.name);
  if (byPlace) pair(({ id }, old) => id === old.id);
}
