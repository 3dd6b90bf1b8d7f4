// What a `Backstage` thread runs.
import { parentPort, workerData as yields } from 'node:worker_threads';
import { lowerThreadPriority } from './priority.ts';
import { UserError } from './problem.ts';
import type { Order, Reply } from './worker-rpc.ts';

if (yields) lowerThreadPriority('LOW');

parentPort?.on('message', async ({ id, module, job, args }: Order) => {
  try {
    parentPort?.postMessage({ id, result: await (await import(module))[job](...args) } satisfies Reply);
  } catch (cause) {
    const error = cause instanceof Error ? cause : new Error(String(cause));
    parentPort?.postMessage({ id, error, isUsers: cause instanceof UserError } satisfies Reply);
  }
});
