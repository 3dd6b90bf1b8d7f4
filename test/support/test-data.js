// Finds the recordings and black-box checks that tests and benchmarks use but that the repository does not contain.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const configured = process.env.TUTTI_TEST_DATA;
const folder = configured ? resolve(configured) : fileURLToPath(new URL('../../../shared', import.meta.url));

// Another project's folder may have the default name, so a folder counts only if it has data or checks in it.
export const hasTestData = ['data', 'checks'].some((name) => existsSync(join(folder, name)));

// A mistyped path must not turn into a run that passes by skipping.
if (configured && !hasTestData)
  throw new Error(
    `TUTTI_TEST_DATA names ${folder}, which has no data or checks folder in it. Correct the variable, or unset it.`,
  );

/** The absolute path of something in the test data folder, such as `data/aist`. It need not exist. */
export const testDataPath = (path) => join(folder, path);

const ADVICE = 'is not in the test data folder. Set TUTTI_TEST_DATA: see CONTRIBUTING.md.';

export const missingDataMessage = (path) => `${path} ${ADVICE}`;
export const isMissingDataMessage = (message) => message.endsWith(ADVICE);
