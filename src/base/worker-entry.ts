// The entry point of every worker thread and child process that Tutti starts. It runs the jobs that its parent names.
import { workerData as isLowPriority, parentPort } from 'node:worker_threads';
import { lowerThreadPriority } from './priority.ts';
import { connectRpc, parentProcess } from './rpc.ts';

const generators = new Map<number, AsyncGenerator<unknown>>();

async function call(module: string, job: string, args: unknown[]): Promise<unknown> {
  try {
    return await (await import(module))[job](...args);
  } catch (cause) {
    throw cause instanceof Error ? cause : new Error(String(cause));
  }
}

const functions = {
  call,
  async openGenerator(id: number, module: string, job: string, args: unknown[]): Promise<void> {
    generators.set(id, (await call(module, job, args)) as AsyncGenerator<unknown>);
  },
  nextValue: async (id: number): Promise<IteratorResult<unknown>> =>
    (await generators.get(id)?.next()) ?? { done: true, value: undefined },
  async closeGenerator(id: number): Promise<void> {
    await generators.get(id)?.return(undefined);
    generators.delete(id);
  },
};

export type WorkerFunctions = typeof functions;

if (isLowPriority) lowerThreadPriority('LOW');
// A child process ends when its parent disconnects or dies, even if a driver would keep it running.
if (!parentPort) process.on('disconnect', () => process.exit());
connectRpc(parentPort ?? parentProcess, functions);
