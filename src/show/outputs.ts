import { isDeepStrictEqual } from 'node:util';
import { orderedEntries } from '../base/key-order.ts';
import { MidiOutput, NOTE_ON } from '../mapping/outputs/midi.ts';
import { NamedValues } from '../mapping/outputs/named-values.ts';
import type { Output } from '../mapping/outputs/output.ts';
import { createOutput, type OutputHost } from '../mapping/outputs/registry.ts';
import type { OutputConfig } from '../mapping/outputs/schema.ts';

type Configs = Record<string, OutputConfig>;

/** A show's outputs, kept in step with its config. */
export class Outputs {
  readonly byName = new Map<string, Output>();
  readonly named = new NamedValues();
  /** Those that take raw samples. */
  forwarding: Output[] = [];
  /** For each MIDI output, every channel (from 0, times 128) and pitch that it has played. After a crash, any may sound. */
  readonly played = new Map<string, Set<number>>();
  onMidi: ((output: string, message: number[]) => void) | undefined;
  private isOpen = false;

  constructor(
    private configs: Configs,
    private readonly host: Omit<OutputHost, 'named'>,
  ) {
    this.addMissing();
  }

  async open(): Promise<void> {
    this.isOpen = true;
    await Promise.all([...this.byName.values()].map((output) => output.open()));
  }

  async close(): Promise<void> {
    await Promise.all([...this.byName.values()].map((output) => output.close()));
  }

  /** @param handOver Moves the mappings to the new outputs, while the old ones are still open for their last words. */
  replace(configs: Configs, handOver: () => void): void {
    const stale = [...this.byName].filter(([name, output]) => !this.keep(output, this.configs[name], configs[name]));
    this.configs = configs;
    for (const [name] of stale) this.byName.delete(name);
    const fresh = this.addMissing();
    handOver();
    for (const [, output] of stale) void output.close();
    if (this.isOpen) for (const output of fresh) void output.open();
  }

  /** A virtual port that was closed would lose its listeners, so a MIDI output stays as long as its port does. */
  private keep(output: Output, before: OutputConfig, after: OutputConfig | undefined): boolean {
    if (!(output instanceof MidiOutput && before.type === 'midi' && after?.type === 'midi'))
      return isDeepStrictEqual(before, after);
    if (before.port !== after.port || before.virtual !== after.virtual) return false;
    output.configure(after);
    return true;
  }

  private hear(name: string, message: number[]): void {
    if (message[0] >> 4 === NOTE_ON >> 4) {
      const played = this.played.get(name) ?? new Set();
      this.played.set(name, played.add((message[0] & 15) * 128 + message[1]));
    }
    this.onMidi?.(name, message);
  }

  private addMissing(): Output[] {
    const { host, named, byName } = this;
    const fresh = orderedEntries(this.configs)
      .filter(([name]) => !byName.has(name))
      .map(([name, config]) => {
        const output = createOutput(name, config, { ...host, named });
        if (output instanceof MidiOutput) output.tap = (message) => this.hear(name, message);
        byName.set(name, output);
        return output;
      });
    this.forwarding = [...byName.values()].filter((output) => output.sample);
    return fresh;
  }
}
