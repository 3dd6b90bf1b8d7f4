import { entriesOf, type Playable } from './entries.ts';
import type { TargetConfig } from './schema.ts';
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
export function inputsIn(playable: Playable): string[] {
  const paths = new Set<string>();
  for (const { config: mapping } of entriesOf(playable)) {
    const { when, probability, budget, to } = mapping;
    collectInputs(mapping, paths);
    collectInputs(when, paths);
    collectInputs(probability, paths);
    if (budget) collectInputs(Object.values(budget), paths);
    for (const key in to) collectInputs(to[key as keyof TargetConfig], paths);
  }
  return [...paths];
}
