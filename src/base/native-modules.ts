import { readFile } from 'node:fs/promises';
import { createRequire, isBuiltin } from 'node:module';

const require = createRequire(import.meta.url);
/** Matches only top-level calls of `require`. One inside a function may be meant for another operating system. */
const TOP_LEVEL_REQUIRE = /^(?:(?:const|let|var) .*?= |__exportStar\()(?:\w+\()?require\(["']([^"']+)["']\)/gm;

async function loadDependenciesFirst(file: string, seen: Set<string>): Promise<void> {
  if (seen.has(file) || isBuiltin(file) || file in require.cache) return;
  seen.add(file);
  const text = /\.c?js$/.test(file) ? await readFile(file, 'utf8') : '';
  for (const [, name] of text.matchAll(TOP_LEVEL_REQUIRE))
    await loadDependenciesFirst(createRequire(file).resolve(name), seen);
  await new Promise(setImmediate);
  require(file);
}

/**
 * Loads a CommonJS package one file at a time, and lets the show run in between. Native modules need this: they must be
 * loaded on the thread that uses them, and loading one all at once blocks it for tens of milliseconds.
 */
export async function loadInSlices<Module>(name: string): Promise<Module> {
  // Errors are ignored here, because the final `require` meets the same error and throws it.
  await Promise.resolve()
    .then(() => loadDependenciesFirst(require.resolve(name), new Set()))
    .catch(() => {});
  return require(name);
}
