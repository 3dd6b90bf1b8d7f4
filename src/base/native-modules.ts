import { readFile } from 'node:fs/promises';
import { createRequire, isBuiltin } from 'node:module';

const require = createRequire(import.meta.url);
/** Only at the top of a file: one inside a function may be meant for another system. */
const REQUIRED = /^(?:(?:const|let|var) .*?= |__exportStar\()(?:\w+\()?require\(["']([^"']+)["']\)/gm;

async function loadLeavesFirst(file: string, seen: Set<string>): Promise<void> {
  if (seen.has(file) || isBuiltin(file) || file in require.cache) return;
  seen.add(file);
  const text = /\.c?js$/.test(file) ? await readFile(file, 'utf8') : '';
  for (const [, name] of text.matchAll(REQUIRED)) await loadLeavesFirst(createRequire(file).resolve(name), seen);
  await new Promise(setImmediate);
  require(file);
}

/**
 * Loads a CommonJS package a file at a time, with turns for the show in between. It is for native modules, which must
 * be loaded on the thread that uses them, and at one go would hold it for tens of milliseconds.
 */
export async function loadInSlices<Module>(name: string): Promise<Module> {
  // Whatever goes wrong on the way is met again, and told, by the last step.
  await Promise.resolve()
    .then(() => loadLeavesFirst(require.resolve(name), new Set()))
    .catch(() => {});
  return require(name);
}
