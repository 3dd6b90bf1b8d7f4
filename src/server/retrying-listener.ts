import { isDeepStrictEqual } from 'node:util';
import { Fault, type Log, messageOf } from '../base/problem.ts';
import type { Connection } from '../ingest/sources/device.ts';

const RETRY_MS = 1000;

/** Keeps a network port open at the configured address. If the port is in use or is lost, it retries every second. */
export abstract class RetryingListener<Address> {
  private readonly fault: Fault;
  private address: Address | undefined;
  private connection: Connection | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** Reopening is serialized, because a port must be closed before it can be opened again. */
  private pending: Promise<void> = Promise.resolve();

  constructor(
    private readonly title: string,
    log: Log,
  ) {
    this.fault = new Fault(log);
  }

  /** Rejects with the cause and how to fix it. The announcement is logged, and says where it listens. */
  protected abstract listen(address: Address, lost: () => void): Promise<Connection & { announcement: string }>;

  moveTo(address: Address | undefined): void {
    if (isDeepStrictEqual(address, this.address)) return;
    this.address = address;
    this.reopen();
  }

  private readonly reopen = (): void => {
    this.pending = this.pending.then(async () => {
      const { address, connection } = this;
      clearTimeout(this.timer);
      this.connection = undefined;
      await connection?.close().catch(() => {});
      if (address === undefined) return;
      try {
        const opened = await this.listen(address, this.retry);
        this.connection = opened;
        this.fault.clear(opened.announcement);
      } catch (error) {
        this.fault.raise(`${this.title} did not open: ${messageOf(error)}. Tutti keeps trying.`);
        this.retry();
      }
    });
  };

  private readonly retry = (): void => {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.reopen, RETRY_MS);
  };
}
