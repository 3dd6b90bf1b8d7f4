import { once } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { isBrokerBehind } from '../base/load-policy.ts';
import { connectEvents, type Emit } from '../base/rpc.ts';
import { WorkerRpc } from '../base/worker-rpc.ts';
import { type BrokerConfig, connectBroker } from './broker.ts';

/** What the live thread sends to a broker's thread. */
export interface PublishEvents {
  /** Topics and payloads alternate, because a flat list is faster to copy than a list of pairs. */
  publish(messages: string[]): void;
}

/** What a broker's thread sends back. */
export interface ConnectionEvents {
  opened(): void;
}

/**
 * Runs on the broker's thread. It publishes the messages from the port until the port closes or the broker disconnects.
 */
export async function publishFrom(port: MessagePort, config: BrokerConfig): Promise<void> {
  const client = await connectBroker(config);
  const emit = connectEvents<ConnectionEvents, PublishEvents>(port, {
    publish(messages) {
      for (let i = 0; i < messages.length && !isBrokerBehind(client.stream.writableLength); i += 2)
        client.publish(messages[i], messages[i + 1]);
    },
  });
  emit('opened');
  await Promise.race([once(port, 'close'), new Promise<void>((resolve) => client.once('close', resolve))]);
  await client.endAsync(!client.connected);
}

/** Publishes to a broker from another thread, so that loading the library and encoding packets never delay the show. */
export class BrokerConnection {
  private readonly thread = new WorkerRpc();
  private port: MessagePort | undefined;
  private emit: Emit<PublishEvents> | undefined;
  private ended: Promise<unknown> = Promise.resolve();
  private queued: string[] = [];
  isOpen = false;

  /** @param job The protocol's counterpart of `publishFrom`, exported by `module`. */
  constructor(
    private readonly config: BrokerConfig,
    private readonly module = import.meta.url,
    private readonly job = publishFrom,
  ) {}

  /** Rejects with an error that names the cause and the fix. */
  async open(onLost: (error?: unknown) => void): Promise<void> {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const opened = new Promise<true>((resolve) => {
      this.emit = connectEvents<PublishEvents, ConnectionEvents>(port1, { opened: () => resolve(true) });
    });
    const ended = this.thread.run(this.module, this.job, [port2, this.config], [port2]).finally(() => {
      this.isOpen = false;
      port1.close();
    });
    this.ended = ended.catch(() => {});
    this.isOpen = Boolean(await Promise.race([opened, ended]));
    void ended.then(() => onLost(), onLost);
  }

  publish(topic: string, payload: string): void {
    if (this.queued.push(topic, payload) === 2) queueMicrotask(this.flush);
  }

  async close(): Promise<void> {
    this.flush();
    this.port?.close();
    if (this.isOpen) await this.ended;
    await this.thread.close();
  }

  private readonly flush = (): void => {
    this.emit?.('publish', this.queued);
    this.queued = [];
  };
}
