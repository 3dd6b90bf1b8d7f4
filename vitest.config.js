import { defineConfig } from 'vitest/config';

const LONG = 'test/**/*.long.test.js';

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'long' ? LONG : 'test/**/*.test.js'],
    exclude: mode === 'quick' ? [LONG] : [],
    // The limit is generous because no test measures speed, and several play movement in real time.
    testTimeout: 120_000,
    globalSetup: './test/support/build-first.js',
    maxWorkers: 3,
    // Loading the source anew for each file would take as long as the tests themselves.
    isolate: false,
    hookTimeout: 60_000,
    expect: { requireAssertions: true },
    chaiConfig: { truncateThreshold: 400 },
    reporters: ['default', './test/support/skip-reporter.js'],
  },
}));
