import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The path of a system program, or the test is skipped. */
export function needProgram(context, name) {
  const found = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  return found ?? context.skip(`${name} is not installed`);
}

/** The path of a recording or a check that lives beside the project, or the test is skipped. */
export function needShared(context, path) {
  const file = join(ROOT, '..', 'shared', path);
  return existsSync(file) ? file : context.skip(`../shared/${path} is absent`);
}
