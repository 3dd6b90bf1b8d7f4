import type { MessagePort } from 'node:worker_threads';
import type { SourceHost } from '../source.ts';
import { runSource, type SourceSetup, WorkerSource } from '../worker-source.ts';
import type { HttpSourceConfig, PhonesConfig } from './schema.ts';

export async function runWebPort(port: MessagePort, setup: SourceSetup): Promise<void> {
  const { WebPort } = await import('./web-port.ts');
  await runSource(WebPort, port, setup);
}

/** A `WebPort` on its own thread. */
export class WebSource extends WorkerSource {
  constructor(name: string, config: HttpSourceConfig | PhonesConfig, host: SourceHost) {
    super(import.meta.url, runWebPort, name, config, host);
  }

  startEarly(): Promise<void> {
    this.start();
    return this.firstAttempt;
  }
}
