import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { devNull, setPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { simulatedSamples, simulateEnsemble } from '../../dist/index.js';

export { freeTcpPort as freePort } from '../../test/support/ports.js';

export const inBench = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const MAIN = inBench('../dist/cli/main.js');

export const folder = mkdtempSync(join(tmpdir(), 'tutti-bench-'));
process.env.XDG_CONFIG_HOME = folder;
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];

/** Returns how long the work takes, in ms. */
export function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Generates the simulated samples in advance, so that generating them is not part of what is timed. */
export function batchesOf(dancers, seconds, limb = '', from = 0) {
  const sensors = simulateEnsemble({ dancers }).sensors.filter(({ id }) => id.endsWith(limb));
  const later = sensors.map(({ id, motion }) => ({ id, motion: (time) => motion(from + time) }));
  return [...simulatedSamples({ sensors: later }, seconds)];
}

/** Starts a Node program that reports its processor time and memory on request. */
export function start(program, args, stdout = 'pipe') {
  const execArgv = ['--require', inBench('support/meter.cjs')];
  const child = fork(program, args.map(String), { execArgv, stdio: ['ignore', stdout, 'ignore', 'ipc'] });
  const exited = once(child, 'exit');
  const usage = async () => (await once(child.send('usage') && child, 'message'))[0];
  return {
    child,
    exited,
    stop: () => child.kill() && exited,
    /** The share of one core that all its threads use over the next `seconds`. */
    async load(seconds) {
      const before = await usage();
      const after = await sleep(1000 * seconds).then(usage);
      return (after.cpuMs - before.cpuMs) / (after.ms - before.ms);
    },
  };
}

/** Gives the lowest priority to a process that simulates other computers, so that it takes no time from the show. */
export function putLast({ child }) {
  setPriority(child.pid, 19);
  // Linux has a still lower scheduling class, which never makes another process wait.
  spawnSync('chrt', ['--all-tasks', '--idle', '--pid', '0', String(child.pid)]);
}

/** Runs a program to its end, and returns its processor time and memory. */
export async function finish(program, args, output = devNull) {
  const file = openSync(output, 'w');
  const { child, exited } = start(program, args, file);
  const [[usage], [status]] = await Promise.all([once(child, 'message'), exited]);
  closeSync(file);
  if (status !== 0) throw new Error(`${args.join(' ')} failed`);
  return usage;
}

let shows = 0;

export async function startShow(config) {
  const file = join(folder, `show-${++shows}.json`);
  if (config) writeFileSync(file, JSON.stringify({ version: 1, ...config }));
  const show = start(MAIN, ['run', '--port', 0, ...(config ? [file] : [])]);
  const [url] = String(await once(show.child.stdout, 'data')).match(/http\S+/);
  return { ...show, url, status: async () => (await fetch(`${url}/api/status`)).json() };
}
