import type { Layout } from '../features/core/layout.ts';
import { type Names, PLACEHOLDER, placeholdersIn } from '../features/core/paths.ts';
import type { MappingConfig } from './schema.ts';
import { globsOf } from './signal/schema.ts';

/** One of the things that a mapping plays for: a match of its wildcard. */
export interface Instance {
  /** Stays the same when the cast changes. */
  key: string;
  names: Names;
  from: MappingConfig['from'];
}

/** Whether `*` in its `from` gathers features, so that only a name in braces makes instances. */
export const gathers = ({ from, combine }: MappingConfig): boolean => Array.isArray(from) || combine !== undefined;

/** The path that decides a mapping's instances, if it has any but the one. */
export const leadingGlob = (config: MappingConfig): string | undefined =>
  globsOf(config).find((glob) => !gathers(config) || placeholdersIn(glob).length > 0);

export function instancesOf(config: MappingConfig, layout: Layout): Instance[] {
  const glob = leadingGlob(config);
  if (glob === undefined) return [{ key: '', names: { index: '1' }, from: config.from }];
  const found = new Map<string, Instance>();
  for (const { path, names } of layout.select([glob.replace(PLACEHOLDER, '*')])) {
    const own = Object.fromEntries(placeholdersIn(glob).map((name) => [name, names[name]]));
    const key = gathers(config) ? Object.values(own).join('/') : path;
    found.set(key, gathers(config) ? { key, names: own, from: config.from } : { key, names, from: path });
  }
  return [...found.values()]
    .map((instance) => ({ instance, rank: rankOf(instance.key) }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .map(({ instance }, i) => ({ ...instance, names: { ...instance.names, index: String(i + 1) } }))
    .filter((_, i) => config.only === undefined || (config.only === 'odd') === (i % 2 === 0));
}

/** 2 before 10, and the same on every computer. */
const rankOf = (key: string): string => key.replace(/\d+/g, (digits) => digits.padStart(12, '0'));
