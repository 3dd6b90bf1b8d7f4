import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../base/problem.ts';
import type { Milliseconds } from '../base/units.ts';
import { type Client, encode } from './client.ts';
import type { SendQueue } from './send-queue.ts';

/** However often a refresh is asked for, reads are at least this far apart. */
const MIN_GAP_MS = 30;

/** Something that clients can watch, such as the status or the list of takes. */
export interface Watchable {
  /** Watchables with the same key are read once for all their clients. */
  key: string;
  /** Returns the message that describes it now. */
  read(): Promise<Buffer>;
  refreshMs(): Milliseconds;
}

/** Reads one watchable for as long as it has clients, and sends it to each whenever it differs from what they have. */
class Watch {
  /** The message that each client was last sent. */
  readonly clients = new Map<Client, Buffer | undefined>();
  private latest: Buffer | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** The latest read that has begun, followed by the gap after it. */
  private current: Promise<unknown> = Promise.resolve();
  private next: Promise<void> | undefined;

  constructor(
    private readonly watchable: Watchable,
    private readonly sendQueue: SendQueue,
  ) {}

  /** Resolves when a read that began after this call has been queued for the clients. */
  refresh(): Promise<void> {
    this.next ??= this.current.then(() => {
      this.next = undefined;
      const reading = this.read();
      this.current = reading.then(() => sleep(MIN_GAP_MS, undefined, { ref: false }));
      return reading;
    });
    return this.next;
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private async read(): Promise<void> {
    this.stop();
    if (this.clients.size === 0) return;
    const text = await this.watchable.read().catch((error) => encode({ type: 'error', message: messageOf(error) }));
    if (!this.latest?.equals(text)) this.latest = text;
    const { latest } = this;
    const outdated = [...this.clients].flatMap(([client, sent]) => (sent === latest || client.isBehind ? [] : client));
    for (const client of outdated) this.clients.set(client, latest);
    this.sendQueue.post(latest, outdated);
    if (this.clients.size > 0) this.timer = setTimeout(() => this.refresh(), this.watchable.refreshMs());
  }
}

/** Pushes the status and the replies of routes to the clients that watch them, when they change. */
export class Watches {
  private readonly byKey = new Map<string, Watch>();

  constructor(private readonly sendQueue: SendQueue) {}

  /** Replaces what a client watches. It is sent the present state of whatever it did not watch before. */
  set(client: Client, watchables: Watchable[]): void {
    for (const [key, watch] of this.byKey) {
      if (!watchables.some((each) => each.key === key)) watch.clients.delete(client);
      if (watch.clients.size > 0) continue;
      watch.stop();
      this.byKey.delete(key);
    }
    for (const watchable of watchables) {
      const watch = this.byKey.get(watchable.key) ?? new Watch(watchable, this.sendQueue);
      this.byKey.set(watchable.key, watch);
      if (watch.clients.has(client)) continue;
      watch.clients.set(client, undefined);
      void watch.refresh();
    }
  }

  /** Looks for a change now, if anyone watches this key. */
  async refresh(key: string): Promise<void> {
    await this.byKey.get(key)?.refresh();
  }
}
