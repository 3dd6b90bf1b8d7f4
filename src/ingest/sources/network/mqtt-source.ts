import type { MessagePort } from 'node:worker_threads';
import type { SourceHost } from '../source.ts';
import { runApart, type Setting, WorkerSource } from '../worker-source.ts';
import type { MqttSourceConfig } from './schema.ts';

export async function runMqttSubscriber(port: MessagePort, setting: Setting): Promise<void> {
  const { MqttSubscriber } = await import('./mqtt-subscriber.ts');
  await runApart(MqttSubscriber, port, setting);
}

/** A `MqttSubscriber` on a thread of its own. */
export class MqttSource extends WorkerSource {
  constructor(name: string, config: MqttSourceConfig, host: SourceHost) {
    super(import.meta.url, runMqttSubscriber, name, config, host);
  }
}
