import { Worker, type WorkerOptions } from 'node:worker_threads';
import { UserError } from './problem.ts';

const ROOT = new URL('../../', import.meta.url).href;

/** A thread loads compiled modules, even where this one runs from the source. */
const compiled = (module: string): string =>
  `${ROOT}dist/${module.slice(ROOT.length).replace(/^\w+\/|\.\w+$/g, '')}.js`;

export interface Order {
  id: number;
  module: string;
  job: string;
  args: unknown[];
}

export interface Reply {
  id: number;
  result?: unknown;
  error?: Error;
  isUsers?: boolean;
}

/** A thread for work that must not hold up the show. It starts with its first job, and again after a crash. */
export class WorkerRpc {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private orders = 0;

  /** @param yields Whether the show goes first when the processors are all busy. */
  constructor(private readonly yields = false) {}

  /**
   * Calls a function there. Its arguments and its result are copied, and a `UserError` stays one.
   * @param module The `import.meta.url` of the module that exports it.
   */
  run<Args extends unknown[], Result>(
    module: string,
    job: (...args: Args) => Result,
    args: Args,
    transfer: WorkerOptions['transferList'] = [],
  ): Promise<Awaited<Result>> {
    return new Promise((resolve, reject) => {
      const order: Order = { id: ++this.orders, module: compiled(module), job: job.name, args };
      this.worker ??= this.start();
      this.worker.postMessage(order, transfer);
      this.worker.ref();
      this.waiting.set(order.id, ({ result, error, isUsers }) =>
        error ? reject(isUsers ? new UserError(error.message) : error) : resolve(result as Awaited<Result>),
      );
    });
  }

  /** Ends the thread, and with it any job. */
  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(new URL('dist/base/worker-entry.js', ROOT), { workerData: this.yields, execArgv: [] });
    let cause: Error | undefined;
    worker.on('message', (reply: Reply) => this.settle(reply));
    worker.on('error', (error) => {
      cause = error;
    });
    worker.on('exit', () => {
      this.worker = undefined;
      for (const id of [...this.waiting.keys()])
        this.settle({ id, error: cause ?? new Error('Its thread has ended.') });
    });
    return worker;
  }

  private settle(reply: Reply): void {
    this.waiting.get(reply.id)?.(reply);
    this.waiting.delete(reply.id);
    if (this.waiting.size === 0) this.worker?.unref();
  }
}

/** For short jobs. One that takes seconds gets a `Backstage` of its own, so that no edit waits for it. */
export const sharedWorker = new WorkerRpc(true);
