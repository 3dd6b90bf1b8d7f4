import { orderedEntries } from '../base/key-order.ts';
import type { Seconds } from '../base/units.ts';
import { createSource } from '../ingest/sources/registry.ts';
import type { SourceConfig } from '../ingest/sources/schema.ts';
import type { Source, SourceHost } from '../ingest/sources/source.ts';

type Configs = Record<string, SourceConfig>;

/** Creates, starts and stops a show's sources as its config changes. */
export class Sources {
  readonly byName = new Map<string, Source>();
  private readonly unstarted = new Set<Source>();
  private isRunning = false;
  private stopping: Promise<unknown> = Promise.resolve();

  constructor(private readonly hostFor: (name: string) => SourceHost) {}

  /** When the next sample of any replay or simulation is due. */
  get due(): Seconds {
    let first: Seconds = Infinity;
    for (const source of this.byName.values()) first = Math.min(first, source.due ?? Infinity);
    return first;
  }

  /** Opens the HTTP ports first, because their threads start slowly and their senders may not retry. */
  async listen(): Promise<void> {
    const early = [...this.unstarted].filter((source) => source.startEarly);
    for (const source of early) this.unstarted.delete(source);
    await Promise.all(early.map((source) => source.startEarly?.()));
  }

  start(): void {
    this.isRunning = true;
    this.startPending();
  }

  async stop(): Promise<void> {
    this.isRunning = false;
    await Promise.all([this.stopping, ...[...this.byName.values()].map((source) => source.stop())]);
  }

  /**
   * Applies new configs, and returns the names of the sources that were stopped.
   * @param mustStop Whether a source has been changed or removed. It is created again if `configs` still has it.
   */
  replace(configs: Configs, mustStop: (name: string) => boolean): string[] {
    const before = new Map(this.byName);
    const outdated = [...before].filter(([name]) => mustStop(name));
    for (const [name, source] of outdated) {
      before.delete(name);
      this.unstarted.delete(source);
      this.stopping = Promise.allSettled([this.stopping, source.stop()]).then(() => {});
    }
    this.byName.clear();
    for (const [name, config] of orderedEntries(configs)) {
      const source = before.get(name) ?? createSource(name, config, this.hostFor(name));
      if (!before.has(name)) this.unstarted.add(source);
      this.byName.set(name, source);
    }
    this.startPending();
    return outdated.map(([name]) => name);
  }

  /** New sources start after the old ones have stopped, because they may need the same ports. */
  private startPending(): void {
    const sources = [...this.unstarted];
    void this.stopping.then(() => {
      for (const source of sources) if (this.isRunning && this.unstarted.delete(source)) source.start();
    });
  }
}
