import { advancesOf, writtenEntriesOf } from '../../mapping/entries.ts';
import type { MappingSet } from '../../mapping/schema.ts';

export interface Mention {
  name: string;
  /** Whether it is a segment of a feature's path. Otherwise it is in a list of `dancers`. */
  isInPath: boolean;
}

/** An edit reuses the objects of unchanged mappings, so only the changed ones are searched again. */
const cache = new WeakMap<object, Mention[]>();

const isName = (text: string): boolean => /^[^*{}]+$/.test(text);

function mentionsInPath(glob: string): Mention[] {
  const [, ...names] = /^\/dancer\/([^/]+)/.exec(glob) ?? /^\/pair\/(?!\*\*)([^/]+)\/([^/]+)\//.exec(glob) ?? [];
  return names.filter(isName).map((name) => ({ name, isInPath: true }));
}

/** Searches a mapping or an instrument at every depth, because nearly any of its settings may be a signal. */
function mentionsIn(value: unknown, key = ''): Mention[] {
  if (typeof value === 'string' && key === 'from') return mentionsInPath(value);
  if (typeof value === 'string' && key === 'dancers') return isName(value) ? [{ name: value, isInPath: false }] : [];
  if (Array.isArray(value)) return value.flatMap((item) => mentionsIn(item, key));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([innerKey, inner]) => mentionsIn(inner, innerKey));
}

/** The dancers that mappings and instruments name, as opposed to matching them with a wildcard or a placeholder. */
export function mentionedDancers(mappingSet: MappingSet): Mention[] {
  return [...writtenEntriesOf(mappingSet), ...advancesOf(mappingSet)].flatMap(({ config }) => {
    const mentions = cache.get(config) ?? mentionsIn(config);
    // A program may change its own config in place.
    if (Object.isFrozen(config)) cache.set(config, mentions);
    return mentions;
  });
}
