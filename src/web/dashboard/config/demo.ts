import { removeAt } from './edit.ts';
import { referencesTo } from './restructure.ts';
import { type LocatedMapping, mappingsIn, readConfig } from './written.ts';

/** Returns the mappings that are unchanged from the demo config. */
export function demoMappings(text: string, demo: string): LocatedMapping[] {
  const own = new Set(mappingsIn(demo).map(({ config }) => JSON.stringify(config)));
  return mappingsIn(text).filter(({ config }) => own.has(JSON.stringify(config)));
}

/** Removes the demo's mappings and comments from a show that began as the demo, and keeps what the user added. */
export function withoutDemo(text: string, demo: string): string {
  const comments = new Set(demo.match(/(?<=^[ \t]*)\/\/.*/gm));
  let rest = demoMappings(text, demo).reduceRight((each, { path }) => removeAt(each, path), text);
  for (const name of Object.keys(readConfig(demo).outputs ?? {}))
    if (referencesTo(rest, 'output', name).length === 0) rest = removeAt(rest, ['outputs', name, 'programs']);
  return rest
    .replace(/^[ \t]*(\/\/.*)\r?\n/gm, (line, comment) => (comments.has(comment) ? '' : line))
    .replace(/(?<="mappings": \[\r?\n)(\r?\n)+/, '');
}
