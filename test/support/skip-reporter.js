import { hasTestData, isMissingDataMessage } from './test-data.js';

/**
 * Lists each skipped test with its reason. With TUTTI_FORBID_SKIPS set, a skip fails the run, except that a checkout
 * with no test data folder may skip the tests that need it.
 */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const isStrict = Boolean(process.env.TUTTI_FORBID_SKIPS);
    let forbidden = 0;
    for (const test of modules.flatMap((module) => [...module.children.allTests('skipped')])) {
      const { note } = test.result();
      if (note || isStrict) console.log(`skipped: ${test.fullName}: ${note ?? 'no reason given'}`);
      if (isStrict && (hasTestData || !isMissingDataMessage(note ?? ''))) forbidden++;
    }
    if (forbidden === 0) return;
    console.log(`TUTTI_FORBID_SKIPS is set, and does not allow ${forbidden} of these skips.`);
    process.exitCode = 1;
  }
}
