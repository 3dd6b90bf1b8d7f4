import { orderedEntries } from '../base/key-order.ts';
import { NOTE_ON } from '../mapping/outputs/midi.ts';
import { NamedValues } from '../mapping/outputs/named-values.ts';
import type { Output } from '../mapping/outputs/output.ts';
import { createOutput, type OutputHost } from '../mapping/outputs/registry.ts';
import type { OutputConfig } from '../mapping/outputs/schema.ts';

type Configs = Record<string, OutputConfig>;

/** A show's outputs, kept in step with its config. */
export class Outputs {
  readonly byName = new Map<string, Output>();
  readonly named = new NamedValues();
  /** The outputs that forward raw samples. */
  forwarding: Output[] = [];
  /** For each MIDI output, every note that it has played, as 128 × channel (from 0) + pitch. A crash may leave any sounding. */
  readonly played = new Map<string, Set<number>>();
  onMidi: ((output: string, message: number[]) => void) | undefined;
  /** Gets the same messages, for the page that plays the sound. */
  onAudioMidi: ((output: string, message: number[]) => void) | undefined;
  /** Resolves when the outputs that were opened last have opened, or have failed to for now. */
  opening: Promise<unknown> = Promise.resolve();
  private isOpen = false;

  constructor(
    configs: Configs,
    private readonly host: Omit<OutputHost, 'named'>,
  ) {
    this.addMissing(configs);
  }

  async open(): Promise<void> {
    this.isOpen = true;
    this.opening = Promise.all([...this.byName.values()].map((output) => output.open()));
    await this.opening;
  }

  async close(): Promise<void> {
    await Promise.all([...this.byName.values()].map((output) => output.close()));
  }

  /**
   * A changed output is replaced, unless it can take its new settings in place. A MIDI output does so while its port
   * stays the same, because closing a virtual port would disconnect its listeners.
   * @param changed The names of the outputs whose settings have changed.
   * @param moveMappings Moves the mappings to the new outputs, while the old ones are still open for their note-offs.
   */
  replace(configs: Configs, changed: ReadonlySet<string>, moveMappings: () => void): void {
    const removed = [...this.byName].filter(
      ([name, output]) => changed.has(name) && !(Object.hasOwn(configs, name) && output.reconfigure?.(configs[name])),
    );
    for (const [name] of removed) this.byName.delete(name);
    const added = this.addMissing(configs);
    moveMappings();
    for (const [, output] of removed) void output.close();
    if (this.isOpen && added.length > 0) this.opening = Promise.all(added.map((output) => output.open()));
  }

  private onMidiSent(name: string, message: number[]): void {
    if (message[0] >> 4 === NOTE_ON >> 4) {
      const played = this.played.get(name) ?? new Set();
      this.played.set(name, played.add((message[0] & 15) * 128 + message[1]));
    }
    this.onAudioMidi?.(name, message);
    this.onMidi?.(name, message);
  }

  private addMissing(configs: Configs): Output[] {
    const { host, named, byName } = this;
    const added = orderedEntries(configs)
      .filter(([name]) => !byName.has(name))
      .map(([name, config]) => {
        const output = createOutput(name, config, { ...host, named });
        output.watchMidi?.((message) => this.onMidiSent(name, message));
        byName.set(name, output);
        return output;
      });
    this.forwarding = [...byName.values()].filter((output) => output.sample);
    return added;
  }
}
