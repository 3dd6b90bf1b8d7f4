import { execSync } from 'node:child_process';
import { isBuildCurrent } from '../../scripts/build-stamp.js';

/** Threads and commands run the code in dist/, so it is rebuilt before the tests if the source has changed. */
export default function buildFirst(project) {
  const build = () => isBuildCurrent() || execSync('npm run --silent build', { stdio: 'inherit' });
  project.onTestsRerun(build);
  build();
}
