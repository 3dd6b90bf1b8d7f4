import { sceneMappings } from './scenes/forms.ts';
import type { MappingConfig, MappingSet } from './schema.ts';
import type { SignalConfig } from './signal/schema.ts';

/** This runs at every edit, on up to thousands of mappings, so it avoids temporary arrays. */
function collectInputs(given: unknown, paths: Set<string>): void {
  if (typeof given !== 'object' || given === null) return;
  const { from } = given as Partial<SignalConfig>;
  if (Array.isArray(given)) for (const item of given) collectInputs(item, paths);
  else if (typeof from === 'string') addIfInput(from, paths);
  else if (from)
    for (const item of from)
      if (typeof item === 'string') addIfInput(item, paths);
      else collectInputs(item, paths);
}

function addIfInput(glob: string, paths: Set<string>): void {
  if (glob.startsWith('/input/')) paths.add(glob);
}

/** The paths under `/input` that any signal of any mapping reads. */
export function inputsIn({ mappings, scenes }: MappingSet): string[] {
  const paths = new Set<string>();
  for (const list of [mappings, ...Object.values(scenes).map(sceneMappings)])
    for (const mapping of list) {
      collectInputs(mapping, paths);
      collectInputs(mapping.when, paths);
      collectInputs(mapping.probability, paths);
      for (const key in mapping.to) collectInputs(mapping.to[key as keyof MappingConfig['to']], paths);
    }
  return [...paths];
}
