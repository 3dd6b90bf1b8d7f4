import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { missingDataMessage, testDataPath } from './test-data.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Returns the path of a system program, or skips the test if it is not installed. */
export function needProgram(context, name) {
  const found = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  return found ?? context.skip(`${name} is not installed`);
}

/** Returns the path of a recording or a check in the test data folder, or skips the test if it is absent. */
export function needShared(context, path) {
  const file = testDataPath(path);
  return existsSync(file) ? file : context.skip(missingDataMessage(path));
}
