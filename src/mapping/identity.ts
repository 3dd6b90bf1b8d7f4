import type { MappingEntry } from './entries.ts';
import type { TargetConfig } from './schema.ts';

/** A playing mapping takes a new number or name for these keys without a restart, so a knob interrupts no note. */
const LIVE_TARGET_KEYS = ['sound', 'volume', 'pan', 'expression', 'transpose', 'count', 'gain', 'pitch', 'cutoff'];

function fixedPartOf(to: TargetConfig): object {
  // An instrument's channel changes when another is added before it.
  const isLive = (key: string): boolean => LIVE_TARGET_KEYS.includes(key) || (key === 'channel' && 'sound' in to);
  return Object.fromEntries(Object.entries(to).filter(([key, given]) => typeof given === 'object' || !isLive(key)));
}

const identityCache = new WeakMap<MappingEntry['config'], { scene: string | undefined; firstKey: string }>();

/**
 * The identity key of the first mapping with these settings. It is cached, because an edit reuses most config objects.
 * Crash recovery stores these keys, so their format must not change.
 */
function firstIdentityKeyOf({ config, scene }: MappingEntry): string {
  const cached = identityCache.get(config);
  if (cached && cached.scene === scene) return cached.firstKey;
  const { name, mute, solo, ...rest } = config;
  if (typeof rest.budget?.density === 'number') rest.budget = { ...rest.budget, density: undefined };
  const firstKey = `1${JSON.stringify([scene, { ...rest, to: fixedPartOf(rest.to) }])}`;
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

/** The identity key that a mapping would have if it were the first of its kind. */
export const withoutNumber = (key: string): string => (key.startsWith('1[') ? key : key.replace(/^\d+/, '1'));

/** The settings that an identity key leaves out, as text. The channel is not among them, because it is given out. */
export const liveSettingsOf = ({ config: { name, mute, solo, budget, to } }: MappingEntry): string =>
  JSON.stringify([name, mute, solo, budget?.density, LIVE_TARGET_KEYS.map((key) => to[key as keyof TargetConfig])]);
