/** Lists each skipped test with its reason. With TUTTI_FORBID_SKIPS set, a skip fails the run. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    const forbidden = Boolean(process.env.TUTTI_FORBID_SKIPS);
    for (const test of skipped) {
      const { note } = test.result();
      if (note || forbidden) console.log(`skipped: ${test.fullName}: ${note ?? 'no reason given'}`);
    }
    if (!forbidden || skipped.length === 0) return;
    console.log(`${skipped.length} skipped, and skips are forbidden here.`);
    process.exitCode = 1;
  }
}
