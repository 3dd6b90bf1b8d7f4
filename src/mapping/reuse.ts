// Decides which playing mappings go on after an edit, with their notes, switches and ranges.
import type { MappingEntry } from './entries.ts';
import { identityKeys, liveSettingsOf, withoutNumber } from './identity.ts';
import type { Mapping } from './mapping.ts';
import { inheritSettings } from './settings.ts';

interface Wanted {
  entry: MappingEntry;
  identityKey: string;
  /** The playing mapping that takes this entry, once one has been found. */
  kept?: Mapping;
}

export interface MappingFactory {
  /** Whether a mapping with the right identity may go on. It may not if its output has been replaced, for example. */
  canKeep(mapping: Mapping): boolean;
  create(entry: MappingEntry, identityKey: string): Mapping;
}

const hasSameSettings = (mapping: Mapping, { entry }: Wanted): boolean =>
  mapping.entry.config === entry.config || liveSettingsOf(mapping.entry) === liveSettingsOf(entry);

/**
 * Two pianos with different sounds have one identity, and are numbered in order. Removing the first renumbers the
 * second, so a mapping whose settings are unchanged is matched before one that only has the same number.
 */
const MATCHES: ((mapping: Mapping, wanted: Wanted) => boolean)[] = [
  (mapping, wanted) => mapping.identityKey === wanted.identityKey && hasSameSettings(mapping, wanted),
  hasSameSettings,
  () => true,
];

function findKept(candidates: readonly Mapping[], all: readonly Wanted[]): void {
  const byIdentity = new Map<string, Mapping[]>();
  for (const mapping of candidates) {
    const key = withoutNumber(mapping.identityKey);
    if (!byIdentity.get(key)?.push(mapping)) byIdentity.set(key, [mapping]);
  }
  for (const matches of MATCHES)
    for (const wanted of all) {
      if (wanted.kept) continue;
      const free = byIdentity.get(withoutNumber(wanted.identityKey)) ?? [];
      const index = free.findIndex((mapping) => matches(mapping, wanted));
      if (index >= 0) [wanted.kept] = free.splice(index, 1);
    }
}

/** Returns a mapping for each entry. The caller must bind those that were created, and dispose of those removed. */
export function reuseMappings(
  before: readonly Mapping[],
  entries: readonly MappingEntry[],
  { canKeep, create }: MappingFactory,
): Record<'mappings' | 'created' | 'removed', Mapping[]> {
  const identityKeyOf = identityKeys();
  const all = entries.map((entry): Wanted => ({ entry, identityKey: identityKeyOf(entry) }));
  findKept(before.filter(canKeep), all);
  const removed = new Set(before);
  const keptByPath = new Map<MappingEntry['path'], Mapping>();
  for (const { entry, identityKey, kept } of all) {
    if (!kept) continue;
    kept.updateEntry(entry, identityKey);
    removed.delete(kept);
    keptByPath.set(entry.path, kept);
  }
  const mappings = all.map(({ entry, identityKey, kept }) => kept ?? create(entry, identityKey));
  const created = mappings.filter((_, i) => !all[i].kept);
  inheritSettings(
    created,
    [...removed].map(({ settings }) => settings),
    true,
  );
  // An instrument is muted as one, so a part that it gains takes the switches of its other parts.
  for (const mapping of created) Object.assign(mapping.switches, keptByPath.get(mapping.entry.path)?.switches);
  return { mappings, created, removed: [...removed] };
}
