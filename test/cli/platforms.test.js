// The macOS and Windows programs are stand-ins here: shell scripts that record their arguments.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/needs.js';
import { launch, MAIN, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

/** Runs `code` in a process that believes it is on `platform`, with nothing but the stand-ins on its path. */
function runOn(platform, module, code, standIns = {}) {
  const files = scratch();
  for (const [name, script] of Object.entries(standIns)) {
    const record = `printf '%s\\n' "$@" > "$0.tmp"; mv "$0.tmp" "$0.args"`;
    chmodSync(files.write(name, `#!/bin/sh\nPATH=/usr/bin:/bin\n${record}\n${script}\n`), 0o755);
  }
  const program = `
    const cli = await import(${JSON.stringify(join(ROOT, 'dist/cli', module))});
    Object.defineProperty(process, 'platform', { value: '${platform}' });
    ${code}`;
  const running = launch(process.execPath, ['--input-type=module', '--eval', program], { env: { PATH: files.folder } });
  const argsOf = async (name) => {
    await until(() => existsSync(files.path(`${name}.args`)));
    return readFileSync(files.path(`${name}.args`), 'utf8')
      .trimEnd()
      .split('\n');
  };
  return { running, argsOf, files };
}

test('on Windows, a URL with "=" in it goes whole to the URL handler', async () => {
  const url = 'http://127.0.0.1:8440/#token=a%26b';
  const { argsOf } = runOn('win32', 'browser.js', `cli.openInBrowser('${url}')`, { rundll32: '' });
  expect(await argsOf('rundll32')).toEqual(['url.dll,FileProtocolHandler', url]);
});

const KEEP_AWAKE = 'cli.keepAwake(console);';
const KEEP_RUNNING = "setInterval(() => console.log('running'), 20);";
/** Waits for the process whose id ends the command line, as `caffeinate -w` and `Wait-Process` do. */
const WAIT_FOR_PID = 'pid=$(echo "$*" | grep -o "[0-9]*$"); while kill -0 $pid; do sleep 0.05; done; touch "$0.ended"';

test.for([
  ['darwin', 'caffeinate', /^-d -i -w (\d+)$/],
  ['win32', 'powershell', /^-NoProfile [^"]*SetThreadExecutionState\(2147483651\)[^"]*Wait-Process -Id (\d+)$/],
])('on %s, %s keeps the computer awake until Tutti is killed', async ([platform, name, expected]) => {
  const { running, argsOf, files } = runOn(platform, 'keep-awake.js', KEEP_AWAKE + KEEP_RUNNING, {
    [name]: WAIT_FOR_PID,
  });
  expect((await argsOf(name)).join(' ').match(expected)?.[1]).toBe(String(running.child.pid));
  expect(existsSync(files.path(`${name}.ended`))).toBe(false);
  running.child.kill('SIGKILL');
  await until(() => existsSync(files.path(`${name}.ended`)));
  expect(running.stderr).toBe('');
});

test('keeping the computer awake does not stop Tutti from exiting', async () => {
  const { running } = runOn('darwin', 'keep-awake.js', KEEP_AWAKE, { caffeinate: WAIT_FOR_PID });
  expect(await running.exited).toEqual([0, null]);
});

test.for([
  ['is missing', {}, 'spawn caffeinate ENOENT'],
  ['fails', { caffeinate: 'exit 3' }, 'caffeinate exited with status 3'],
])('if caffeinate %s, Tutti warns once and goes on', async ([, standIns, reason]) => {
  const { running } = runOn('darwin', 'keep-awake.js', KEEP_AWAKE + KEEP_RUNNING, standIns);
  await until(() => running.stderr);
  const { length } = running.stdout;
  await until(() => running.stdout.length > length);
  expect(running.stderr.split('\n')).toEqual([expect.stringContaining(`awake (${reason}). Turn sleep off`), '']);
});

/** The real npm, in a package whose `start` is Tutti's. */
function npmStart(args, name = 'tutti-motion') {
  const files = scratch();
  files.write('package.json', { name, scripts: { start: `node "${MAIN}"` } });
  return spawnSync('npm', ['start', '--silent', ...args], { cwd: files.folder, encoding: 'utf8', timeout: 60_000 });
}

// Each names a config that is absent, so that no show starts even if the flag goes unnoticed.
test.for([
  [['absent.json', '--phones'], '--phones'],
  [['absent.json', '--no-open'], '--no-open'],
  [['--replay', 'absent.csv', '--accel-unit=g'], '--replay, --accel-unit'],
])('npm start %j without its "--" says which flags npm kept', ([args, flags]) => {
  const { status, stderr } = npmStart(args);
  expect(status).toBe(1);
  expect(stderr).toContain(`npm did not pass ${flags} on to Tutti. Put "--" before`);
});

test('flags after "--" arrive, and the npm flags of another package are left alone', () => {
  expect(npmStart(['--', 'absent.json', '--phones']).stderr).toContain('Cannot read absent.json');
  expect(npmStart(['absent.json', '--phones'], 'my-show').stderr).toContain('Cannot read absent.json');
});

test('a running show keeps the computer awake', async () => {
  const files = scratch();
  chmodSync(files.write('caffeinate', '#!/bin/sh\necho "$@" > "$0.args"\n'), 0o755);
  const preload = files.write('mac.cjs', "Object.defineProperty(process, 'platform', { value: 'darwin' });");
  const { child } = await startTutti([files.write('show.json', { version: 1 })], {
    preload,
    env: { PATH: files.folder },
  });
  expect(await until(() => readFileSync(files.path('caffeinate.args'), 'utf8'))).toContain(`-w ${child.pid}`);
});
