import { Worker } from 'node:worker_threads';
import { connectRpc, type Rpc, type TransferList, withTransfer } from './rpc.ts';
import type { WorkerFunctions } from './worker-entry.ts';

const ROOT = new URL('../../', import.meta.url).href;

export const WORKER_ENTRY = new URL('dist/base/worker-entry.js', ROOT);

/** The URL of a module in dist/. Workers load compiled modules, even when this thread runs from the source. */
export const compiledUrl = (module: string): string =>
  `${ROOT}dist/${module.slice(ROOT.length).replace(/^\w+\/|\.\w+$/g, '')}.js`;

interface Thread {
  worker: Worker;
  rpc: Rpc<WorkerFunctions>;
  pendingCalls: number;
}

/**
 * A thread for work that must not delay the show. It starts with its first job, and again after a crash. While it is
 * idle it does not keep the process alive.
 *
 * @example
 * export const sum = (a: number, b: number): number => a + b;
 * await sharedWorker.run(import.meta.url, sum, [1, 2]);
 */
export class WorkerRpc {
  private thread: Thread | undefined;
  private generatorCount = 0;

  /** @param isLowPriority Whether the live thread goes first when all processors are busy. */
  constructor(private readonly isLowPriority = false) {}

  /**
   * Calls a function on the thread. Its arguments and its result are copied, and a `UserError` keeps its class.
   * @param module The `import.meta.url` of the module that exports the function.
   */
  run<Args extends unknown[], Result>(
    module: string,
    job: (...args: Args) => Result,
    args: Args,
    transfer: TransferList = [],
  ): Promise<Awaited<Result>> {
    const sent = withTransfer(args, transfer);
    return this.request((rpc) => rpc.$call('call', compiledUrl(module), job.name, sent)) as Promise<Awaited<Result>>;
  }

  /**
   * Runs a generator on the thread, and yields its values here.
   * @param readAhead How many values the thread computes before they are needed.
   */
  async *iterate<Args extends unknown[], Value>(
    module: string,
    job: (...args: Args) => AsyncGenerator<Value>,
    args: Args,
    readAhead: number,
  ): AsyncGenerator<Value> {
    const id = ++this.generatorCount;
    const requested: Promise<IteratorResult<unknown>>[] = [];
    await this.request((rpc) => rpc.$call('openGenerator', id, compiledUrl(module), job.name, args));
    try {
      for (;;) {
        while (requested.length < readAhead) {
          const next = this.request((rpc) => rpc.$call('nextValue', id));
          // An error is thrown below, after the values that came before it.
          next.catch(() => {});
          requested.push(next);
        }
        const result = await requested.shift();
        if (!result || result.done) return;
        yield result.value as Value;
      }
    } finally {
      if (this.thread) this.request((rpc) => rpc.$call('closeGenerator', id)).catch(() => {});
    }
  }

  /** Ends the thread. Jobs that are still running are rejected. */
  async close(): Promise<void> {
    await this.thread?.worker.terminate();
  }

  private async request<Result>(call: (rpc: Rpc<WorkerFunctions>) => Promise<Result>): Promise<Result> {
    this.thread ??= this.start();
    const { thread } = this;
    if (++thread.pendingCalls === 1) thread.worker.ref();
    try {
      return await call(thread.rpc);
    } finally {
      if (--thread.pendingCalls === 0) thread.worker.unref();
    }
  }

  private start(): Thread {
    const worker = new Worker(WORKER_ENTRY, { workerData: this.isLowPriority, execArgv: [] });
    const rpc = connectRpc<WorkerFunctions>(worker);
    let cause: Error | undefined;
    worker.on('error', (error) => {
      cause = error instanceof Error ? error : new Error(String(error));
    });
    worker.on('exit', () => {
      this.thread = undefined;
      rpc.$close(cause ?? new Error('The worker thread ended before its job was done.'));
    });
    return { worker, rpc, pendingCalls: 0 };
  }
}

/** For short jobs. A job that takes seconds needs its own `WorkerRpc`, so that edits of the config do not wait for it. */
export const sharedWorker = new WorkerRpc(true);
