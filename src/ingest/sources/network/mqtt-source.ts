import type { MessagePort } from 'node:worker_threads';
import type { SourceHost } from '../source.ts';
import { runSource, type SourceSetup, WorkerSource } from '../worker-source.ts';
import type { MqttSourceConfig } from './schema.ts';

export async function runMqttSubscriber(port: MessagePort, setup: SourceSetup): Promise<void> {
  const { MqttSubscriber } = await import('./mqtt-subscriber.ts');
  await runSource(MqttSubscriber, port, setup);
}

/** A `MqttSubscriber` on its own thread. */
export class MqttSource extends WorkerSource {
  constructor(name: string, config: MqttSourceConfig, host: SourceHost) {
    super(import.meta.url, runMqttSubscriber, name, config, host);
  }
}
