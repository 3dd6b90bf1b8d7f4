import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PIECES } from './pieces.ts';

export const EXAMPLES = [
  'starter',
  'sensemble',
  'drums',
  'clock',
  'styles',
  ...PIECES.map(({ name }) => name),
] as const;

export const examplePath = (name: (typeof EXAMPLES)[number]): string =>
  fileURLToPath(new URL(`../../config/${name}.json`, import.meta.url));

/** Whether a config is in the folder of those that come with Tutti, where no ranges should be written. */
export const isExample = (file: string): boolean => dirname(resolve(file)) === dirname(examplePath('starter'));
