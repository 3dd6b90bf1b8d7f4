import type { MappingEntry } from './schema.ts';

const identityCache = new WeakMap<MappingEntry['config'], { scene: string | undefined; firstKey: string }>();

/**
 * The identity key of the first mapping with these settings. It is cached, because an edit reuses most config objects.
 * Crash recovery stores these keys, so their format must not change.
 */
function firstIdentityKeyOf({ config, scene }: MappingEntry): string {
  const cached = identityCache.get(config);
  if (cached && cached.scene === scene) return cached.firstKey;
  const { name, mute, solo, ...rest } = config;
  const firstKey = `1${JSON.stringify([scene, rest])}`;
  // A program may change its own config in place.
  if (Object.isFrozen(config)) identityCache.set(config, { scene, firstKey });
  return firstKey;
}

/** Returns a function that gives each mapping of one config its identity key. Equal mappings are numbered in order. */
export function identityKeys(): (entry: MappingEntry) => string {
  const counts = new Map<string, number>();
  return (entry) => {
    const firstKey = firstIdentityKeyOf(entry);
    const count = (counts.get(firstKey) ?? 0) + 1;
    counts.set(firstKey, count);
    return count === 1 ? firstKey : count + firstKey.slice(1);
  };
}
