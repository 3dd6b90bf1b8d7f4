import type { Layout } from '../features/core/layout.ts';
import { type Names, PLACEHOLDER, placeholdersIn } from '../features/core/paths.ts';
import type { MappingConfig } from './schema.ts';
import { ofDancers } from './signal/operands.ts';
import { globsOf } from './signal/schema.ts';

/** One match of a mapping's wildcard, such as one dancer. */
export interface Instance {
  /** Stays the same when the cast changes. */
  key: string;
  names: Names;
  from: MappingConfig['from'];
}

/** Whether `*` in `from` pools all its matches into one signal. In that case only a placeholder makes instances. */
export const poolsWildcards = ({ from, combine }: MappingConfig): boolean =>
  Array.isArray(from) || combine !== undefined;

/** The glob whose matches are the mapping's instances. Undefined if the mapping always has a single instance. */
export const instanceGlob = (config: MappingConfig): string | undefined =>
  globsOf(config).find((glob) => !poolsWildcards(config) || placeholdersIn(glob).length > 0);

export function instancesOf(config: MappingConfig, layout: Layout): Instance[] {
  const glob = instanceGlob(config);
  if (glob === undefined) return [{ key: '', names: { index: '1' }, from: config.from }];
  const found = new Map<string, Instance>();
  const matches = layout.select([glob.replace(PLACEHOLDER, '*')]);
  for (const { path, names } of ofDancers(matches, config.dancers, {}, layout)) {
    const own = Object.fromEntries(placeholdersIn(glob).map((name) => [name, names[name]]));
    const key = poolsWildcards(config) ? Object.values(own).join('/') : path;
    found.set(key, poolsWildcards(config) ? { key, names: own, from: config.from } : { key, names, from: path });
  }
  return [...found.values()]
    .map((instance) => ({ instance, sortKey: sortKeyOf(instance.key) }))
    .sort((a, b) => (a.sortKey < b.sortKey ? -1 : 1))
    .map(({ instance }, i) => ({ ...instance, names: { ...instance.names, index: String(i + 1) } }))
    .filter((_, i) => config.only === undefined || (config.only === 'odd') === (i % 2 === 0));
}

/** Pads numbers so that 2 sorts before 10, without depending on the computer's locale. */
const sortKeyOf = (key: string): string => key.replace(/\d+/g, (digits) => digits.padStart(12, '0'));
