import type { MappingConfig, MappingSet } from './schema.ts';
import type { SignalConfig } from './signal/schema.ts';

/** It runs at every edit, over up to thousands of mappings, so it makes no lists on the way. */
function gather(given: unknown, paths: Set<string>): void {
  if (typeof given !== 'object' || given === null) return;
  const { from } = given as Partial<SignalConfig>;
  if (Array.isArray(given)) for (const item of given) gather(item, paths);
  else if (typeof from === 'string') note(from, paths);
  else if (from)
    for (const item of from)
      if (typeof item === 'string') note(item, paths);
      else gather(item, paths);
}

function note(glob: string, paths: Set<string>): void {
  if (glob.startsWith('/input/')) paths.add(glob);
}

/** The paths under `/input` that a score reads, in any of its signals. */
export function inputsIn({ mappings, scenes }: MappingSet): string[] {
  const paths = new Set<string>();
  for (const list of [mappings, ...Object.values(scenes)])
    for (const mapping of list) {
      gather(mapping, paths);
      gather(mapping.when, paths);
      gather(mapping.probability, paths);
      for (const key in mapping.to) gather(mapping.to[key as keyof MappingConfig['to']], paths);
    }
  return [...paths];
}
