import { Fault, type Log, messageOf } from '../../base/problem.ts';
import type { BrokerConnection } from '../../net/broker-connection.ts';
import type { OutputStatus } from './output.ts';
import { Publisher } from './publisher.ts';

const RETRY_MS = 500;
/**
 * A broker that refuses a message disconnects. Waiting this long to report recovery avoids a log line for each retry.
 */
const STABLE_AFTER_MS = 1000;

/** Publishes to a message broker, and reconnects whenever the connection is lost. */
export abstract class BrokerOutput extends Publisher<string> {
  private readonly fault: Fault;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;
  private wasRefused = false;
  private sent = 0;

  /** @param target The broker's address, without any password. */
  constructor(
    protected readonly title: string,
    private readonly target: string,
    private readonly connection: Pick<BrokerConnection, 'open' | 'close' | 'publish' | 'isOpen'>,
    publishing: ConstructorParameters<typeof Publisher>[0],
    log: Log,
  ) {
    super(publishing, log);
    this.fault = new Fault(log);
  }

  async open(): Promise<void> {
    const lost = (error?: unknown): void => {
      this.wasRefused = error !== undefined;
      this.retry(this.wasRefused ? `was disconnected: ${messageOf(error)}` : 'has lost its broker');
    };
    const announce = (): void => void (this.closed || this.fault.clear(`${this.title} is open.`));
    try {
      await this.connection.open(lost);
    } catch (error) {
      return this.retry(`did not open: ${messageOf(error)}`);
    }
    if (this.wasRefused && !this.closed) this.timer = setTimeout(announce, STABLE_AFTER_MS);
    else announce();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.connection.close();
  }

  status(): OutputStatus {
    const { connection, target, fault, sent } = this;
    return { state: connection.isOpen ? 'open' : 'waiting', target, problem: fault.message, sent };
  }

  protected override isReady(): boolean {
    return this.connection.isOpen;
  }

  protected publish(topic: string, payload: string): void {
    if (!this.connection.isOpen) return;
    this.connection.publish(topic, payload);
    this.sent++;
  }

  private retry(what: string): void {
    clearTimeout(this.timer);
    if (this.closed) return;
    if (!this.fault.message) this.fault.raise(`${this.title} ${what}. Tutti keeps trying, and the rest runs.`);
    this.timer = setTimeout(() => this.open(), RETRY_MS);
  }
}
