import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const EXAMPLES = ['starter', 'sensemble', 'two-phones', 'drums', 'clock', 'styles'] as const;

export const examplePath = (name: (typeof EXAMPLES)[number]): string =>
  fileURLToPath(new URL(`../../config/${name}.json`, import.meta.url));

/** Whether a config is in the folder of those that come with Tutti, where no ranges should be written. */
export const isExample = (file: string): boolean => dirname(resolve(file)) === dirname(examplePath('starter'));
