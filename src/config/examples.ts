import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const EXAMPLES = ['starter', 'sensemble', 'two-phones', 'drums', 'clock', 'styles'] as const;

export const examplePath = (name: (typeof EXAMPLES)[number]): string =>
  fileURLToPath(new URL(`../../config/${name}.json`, import.meta.url));

/** Whether a config is one of those that come with Tutti. Nothing should be written beside them. */
export const isExample = (file: string): boolean => EXAMPLES.some((name) => examplePath(name) === resolve(file));
