import { isDeepStrictEqual } from 'node:util';
import { orderedEntries } from '../base/key-order.ts';
import type { Seconds } from '../base/units.ts';
import { createSource } from '../ingest/sources/registry.ts';
import type { SourceConfig } from '../ingest/sources/schema.ts';
import type { Source, SourceHost } from '../ingest/sources/source.ts';

type Configs = Record<string, SourceConfig>;

/** A show's sources, kept in step with its config. */
export class Sources {
  readonly byName = new Map<string, Source>();
  private configs: Configs = {};
  private readonly waiting = new Set<Source>();
  private isOn = false;
  private stopping: Promise<unknown> = Promise.resolve();

  constructor(private readonly hostFor: (name: string) => SourceHost) {}

  /** When the next sample of those that pace themselves is due. */
  get due(): Seconds {
    let first: Seconds = Infinity;
    for (const source of this.byName.values()) first = Math.min(first, source.due ?? Infinity);
    return first;
  }

  /** Opens the ports for HTTP ahead of the rest, as their threads take a moment and their senders may not try twice. */
  async listen(): Promise<void> {
    const early = [...this.waiting].filter((source) => source.startEarly);
    for (const source of early) this.waiting.delete(source);
    await Promise.all(early.map((source) => source.startEarly?.()));
  }

  start(): void {
    this.isOn = true;
    this.startWaiting();
  }

  async stop(): Promise<void> {
    this.isOn = false;
    await Promise.all([this.stopping, ...[...this.byName.values()].map((source) => source.stop())]);
  }

  /**
   * Returns the names of those that were stopped.
   * @param renews Whether even those that are unchanged begin again.
   */
  replace(configs: Configs, renews = false): string[] {
    const before = new Map(this.byName);
    const stale = [...before].filter(([name]) => renews || !isDeepStrictEqual(this.configs[name], configs[name]));
    for (const [name, source] of stale) {
      before.delete(name);
      this.waiting.delete(source);
      this.stopping = Promise.allSettled([this.stopping, source.stop()]).then(() => {});
    }
    this.configs = configs;
    this.byName.clear();
    for (const [name, config] of orderedEntries(configs)) {
      const source = before.get(name) ?? createSource(name, config, this.hostFor(name));
      if (!before.has(name)) this.waiting.add(source);
      this.byName.set(name, source);
    }
    this.startWaiting();
    return stale.map(([name]) => name);
  }

  /** A port must be let go before it can be opened again. */
  private startWaiting(): void {
    const sources = [...this.waiting];
    void this.stopping.then(() => {
      for (const source of sources) if (this.isOn && this.waiting.delete(source)) source.start();
    });
  }
}
