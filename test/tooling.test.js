// Tests the scripts that build and check the project, on copies in a scratch folder.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/needs.js';
import { scratch } from './support/scratch.js';

/** A checkout with only these files of the project, and with no test data folder beside it. */
function checkoutWith(...paths) {
  const files = scratch();
  const path = (name) => files.path(join('tutti', name));
  for (const name of paths) cpSync(join(ROOT, name), path(name), { recursive: true });
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    chmodSync(files.write(join('tutti', name), content), 0o755);
  };
  const run = (command, args = [], env = {}) => {
    const options = { cwd: path('.'), encoding: 'utf8', env: { PATH: `${path('bin')}:${process.env.PATH}`, ...env } };
    const { status, stdout, stderr } = spawnSync(command, args, options);
    return { status, output: stdout + stderr };
  };
  return { path, write, run };
}

function onNode(version, script) {
  const { write, run } = checkoutWith('scripts', 'package.json', 'package-lock.json');
  write('bin/npm', '#!/bin/sh\necho "ran npm $*"\n');
  write('src/index.ts', '');
  write('version.cjs', `Object.defineProperty(process.versions, 'node', { value: '${version}' });`);
  return run(process.execPath, ['--require', './version.cjs', script]);
}

test.for(['18.20.4', '20.18.3', '21.7.3', '22.0.0', '22.11.0'])('Node %s is refused before any work', (version) => {
  const message = `^Tutti cannot be built with Node.js ${version}. It needs Node.js 20 .from 20.19., or 22.12 or later.*\n$`;
  for (const script of ['scripts/ready.js', 'scripts/build.js'])
    expect(onNode(version, script)).toEqual({ status: 1, output: expect.stringMatching(message) });
});

test.for(['20.19.0', '22.12.0', '24.0.0'])('Node %s may install and build', (version) => {
  expect(onNode(version, 'scripts/ready.js')).toEqual({ status: 0, output: expect.stringContaining('ran npm ci') });
});

test("`engines` is the range that Vite's bundler needs", () => {
  const enginesOf = (folder) => JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8')).engines.node;
  expect(enginesOf('.')).toBe(enginesOf('node_modules/rolldown'));
});

/** Runs .ci/run with stand-ins for its slow steps, each of which prints its command line. */
function ciCheckout() {
  const checkout = checkoutWith('.ci/run', 'test/support/test-data.js', 'package.json');
  for (const name of ['bin/npm', 'bin/python3', '.ci/packaging'])
    checkout.write(name, `#!/bin/sh\necho "${name} $* $TUTTI_FORBID_SKIPS"\n[ "$1" != "$FAIL" ] || [ -z "$FAIL" ]\n`);
  checkout.write('bin/dpkg-query', '#!/bin/sh\necho install ok installed\n');
  return { ...checkout, ci: (env) => checkout.run('.ci/run', [], env) };
}

test('.ci/run passes without the test data, and says what it skipped', () => {
  const { status, output } = ciCheckout().ci();
  expect(status).toBe(0);
  expect(output).toMatch(/npm test 1\n.*npm run test:long 1\n.ci\/packaging.*\nPassed without the test data/);
});

test.for([
  ['beside the checkout', '../shared', {}],
  ['that TUTTI_TEST_DATA names', 'my data', { TUTTI_TEST_DATA: 'my data' }],
])('.ci/run checks the releases with the folder %s', ([, folder, env]) => {
  const { ci, write, path } = ciCheckout();
  const check = `${folder}/checks/released.py`;
  write(check, '');
  const { status, output } = ci(env);
  expect(status).toBe(0);
  expect(output).toContain(`python3 ${path(check)}`);
  expect(output).not.toContain('skipped');
  expect(ci({ ...env, FAIL: path(check) }).status).toBe(1);
});

test('.ci/run fails if TUTTI_TEST_DATA names the wrong folder', () => {
  expect(ciCheckout().ci({ TUTTI_TEST_DATA: 'typo' })).toEqual({
    status: 1,
    output: expect.stringMatching(/TUTTI_TEST_DATA names \S+typo, which has no data/),
  });
});

/** Runs the real Vitest with the project's config on one test. The build is a stand-in that copies one file. */
function vitestCheckout(body) {
  const checkout = checkoutWith('vitest.config.js', 'test/support', 'scripts', 'package.json');
  symlinkSync(join(ROOT, 'node_modules'), checkout.path('node_modules'));
  checkout.write('src/value', 'new');
  checkout.write('bin/npm', '#!/bin/sh\nmkdir -p dist; cp src/value dist; touch dist/.built\n');
  checkout.write(
    'test/one.test.js',
    `import { readFileSync } from 'node:fs';
     import { expect, test } from 'vitest';
     import * as needs from './support/needs.js';
     import { missingDataMessage } from './support/test-data.js';
     test('one', (context) => { ${body} });`,
  );
  const vitest = (env) => checkout.run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'], env);
  return { ...checkout, vitest };
}

const NEEDS_DATA = "context.skip(missingDataMessage('data/absent'))";

test.for([
  ['absent data is allowed without the folder', NEEDS_DATA, false, 0],
  ['absent data is forbidden with the folder', NEEDS_DATA, true, 1],
  ['an absent program is forbidden', "needs.needProgram(context, 'no-such-program')", false, 1],
])('in CI, a skip for %s', ([, body, hasFolder, status]) => {
  const { vitest, write } = vitestCheckout(body);
  if (hasFolder) write('../shared/data/other', '');
  expect(vitest({ TUTTI_FORBID_SKIPS: '1' })).toEqual({ status, output: expect.stringContaining('skipped: one: ') });
});
