// Records when dist/ was built, so that `npm start` and the tests can tell whether it is out of date.
import { readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/.built';
/** Folders are listed too, because deleting a file changes only its folder's date. */
const OTHER_INPUTS = ['src', 'tsconfig.json', 'config/schema.json', 'config/sensemble.json'];

const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** The stamp has the date of the build's start, so a file that was saved during the build counts as newer. */
export function writeBuildStamp(startedAt) {
  writeFileSync(STAMP, '');
  utimesSync(STAMP, startedAt, startedAt);
}

export function isBuildCurrent() {
  const builtAt = modifiedAt(STAMP);
  const sources = readdirSync('src', { recursive: true }).map((name) => join('src', name));
  return [...sources, ...OTHER_INPUTS].every((path) => modifiedAt(path) <= builtAt);
}
