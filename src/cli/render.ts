import { writeFile } from 'node:fs/promises';
import { UserError, writeError } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import type { Config } from '../config/schema.ts';
import { MidiOutput } from '../mapping/outputs/midi.ts';
import { MidiFile } from '../mapping/outputs/midi-file.ts';
import { entriesOf } from '../mapping/schema.ts';
import { log } from './terminal.ts';

/** Records what a show's MIDI outputs play, and writes it as a standard MIDI file. */
export class Render {
  readonly outputs = new Map<string, MidiOutput>();
  private readonly file: MidiFile;

  constructor(
    private readonly path: string,
    config: Config,
    now: () => Seconds,
  ) {
    this.file = new MidiFile(now);
    for (const [name, output] of Object.entries(config.outputs))
      if (output.type === 'midi') this.outputs.set(name, new MidiOutput(this.file.portFor(name), output));
    if (!entriesOf(config).some(({ config: { to } }) => this.outputs.has(to.output ?? '')))
      throw new UserError(
        "--midi: the config maps nothing to a MIDI output. Add a mapping, or leave out --config for the thesis's piece.",
      );
  }

  async open(): Promise<void> {
    for (const output of this.outputs.values()) await output.open();
  }

  tick(time: Seconds): void {
    for (const output of this.outputs.values()) output.flush(time);
  }

  async write(): Promise<void> {
    const { path, file } = this;
    await writeFile(path, file.bytes()).catch((error) => Promise.reject(writeError(path, error)));
    if (file.notes > 0) log.info(`Wrote ${file.notes} notes to ${path}.`);
    else
      log.warn(
        `${path} has no notes. Compare the mappings' thresholds with what \`tutti analyze\` prints for this take.`,
      );
  }
}
