import type { MessagePort } from 'node:worker_threads';
import type { SourceHost } from '../source.ts';
import { runApart, type Setting, WorkerSource } from '../worker-source.ts';
import type { HttpSourceConfig, PhonesConfig } from './schema.ts';

export async function runWebPort(port: MessagePort, setting: Setting): Promise<void> {
  const { WebPort } = await import('./web-port.ts');
  await runApart(WebPort, port, setting);
}

/** A `WebPort` on a thread of its own. */
export class WebSource extends WorkerSource {
  constructor(name: string, config: HttpSourceConfig | PhonesConfig, host: SourceHost) {
    super(import.meta.url, runWebPort, name, config, host);
  }
}
