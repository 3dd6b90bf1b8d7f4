import { fork } from 'node:child_process';
import { open } from 'node:fs/promises';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { lowerProcessPriority } from './priority.ts';
import { UserError } from './problem.ts';
import { connectEvents, connectRpc, type Endpoint, parentProcess } from './rpc.ts';
import type { WorkerFunctions } from './worker-entry.ts';
import { compiledUrl, WORKER_ENTRY, WorkerRpc } from './worker-rpc.ts';

const KEPT_STDERR_CHARACTERS = 2000;
const STOPPED = 'It was stopped.';

export interface ProcessOptions {
  /** Kills the process, at any time from the call on. */
  signal?: AbortSignal;
  /** Receives what the job passes to `reportProgress`. */
  onProgress?: (fraction: number) => void;
  /** The file that receives the process's standard output. */
  stdoutFile?: string;
  /** Added to this process's environment. */
  env?: Record<string, string>;
}

interface Launch extends Pick<ProcessOptions, 'stdoutFile' | 'env'> {
  call: Parameters<WorkerFunctions['call']>;
}

interface ProgressEvents {
  progress(fraction: number): void;
}

interface LauncherEvents {
  kill(): void;
}

/** Starting a process blocks the calling thread for 10 ms or more, which would delay notes. This thread does it instead. */
const launcher = new WorkerRpc(true);

/** For a job that `runInProcess` has started: reports how much of it is done, from 0 to 1. */
export function reportProgress(fraction: number): void {
  // Listening for messages would keep the process alive.
  connectEvents<ProgressEvents, object>({ ...parentProcess, on: () => {} }, {})('progress', fraction);
}

/** Runs on the launcher thread. It settles only after the process has ended. */
export async function launchProcess(port: MessagePort, { call, stdoutFile, env }: Launch): Promise<unknown> {
  const stdout = stdoutFile === undefined ? undefined : await open(stdoutFile, 'w');
  try {
    const child = fork(WORKER_ENTRY, {
      execArgv: [],
      env: { ...process.env, ...env },
      serialization: 'advanced',
      stdio: ['ignore', stdout?.fd ?? 'ignore', 'pipe', 'ipc'],
    });
    const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
    if (child.pid) lowerProcessPriority(child.pid);
    // A port queues its messages until it has a listener, so a `kill` that was sent before the fork arrives now.
    const emit = connectEvents<ProgressEvents, LauncherEvents>(port, { kill: () => void child.kill() });
    const endpoint: Endpoint = {
      postMessage: (message) => void child.send(message, () => {}),
      on: (event, listener) => child.on(event, listener),
    };
    const rpc = connectRpc<WorkerFunctions>(endpoint, { progress: (fraction: number) => emit('progress', fraction) });
    let stderr = '';
    child.stderr?.on('data', (text) => {
      stderr = (stderr + text).slice(-KEPT_STDERR_CHARACTERS);
    });
    child.on('error', (error) => rpc.$close(error));
    child.on('close', () => rpc.$close(new UserError(stderr.trim().split('\n').at(-1) || STOPPED)));
    try {
      return await rpc.$call('call', ...call);
    } finally {
      if (child.connected) child.disconnect();
      await ended;
    }
  } finally {
    await stdout?.close();
  }
}

/**
 * Like `WorkerRpc.run`, but in a new process of low priority, for work that may crash, hang or use much memory. If the
 * process ends before its job returns, the error is the last line that it wrote to standard error.
 */
export async function runInProcess<Args extends unknown[], Result>(
  module: string,
  job: (...args: Args) => Result,
  args: Args,
  { signal, onProgress, ...options }: ProcessOptions = {},
): Promise<Awaited<Result>> {
  if (signal?.aborted) throw new UserError(STOPPED);
  const { port1, port2 } = new MessageChannel();
  const emit = connectEvents<LauncherEvents, ProgressEvents>(port1, { progress: (fraction) => onProgress?.(fraction) });
  const kill = (): void => emit('kill');
  signal?.addEventListener('abort', kill);
  try {
    const launch: Launch = { ...options, call: [compiledUrl(module), job.name, args] };
    return (await launcher.run(import.meta.url, launchProcess, [port2, launch], [port2])) as Awaited<Result>;
  } finally {
    signal?.removeEventListener('abort', kill);
    port1.close();
  }
}
