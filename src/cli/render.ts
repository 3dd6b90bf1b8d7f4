import { writeFile } from 'node:fs/promises';
import { UserError, writeError } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import type { Config } from '../config/schema.ts';
import { makesSound, sendsMidi } from '../mapping/audio/files.ts';
import { AudioOutput } from '../mapping/audio/output.ts';
import { MidiOutput, NO_PORT } from '../mapping/outputs/midi.ts';
import { MidiFile } from '../mapping/outputs/midi-file.ts';
import type { Marker } from '../protocol/index.ts';
import { log } from './terminal.ts';

const NOTHING_MAPPED = "Add a mapping, or leave out --config for the thesis's piece.";

/** Stands in for a show's MIDI and audio outputs while a take is analysed, and can write their notes as a MIDI file. */
export class Render {
  readonly outputs = new Map<string, MidiOutput>();
  private readonly file: MidiFile;

  /** @param path Of the MIDI file. Without one, the outputs play only for an audio render. */
  constructor(
    private readonly path: string | undefined,
    config: Config,
    now: () => Seconds,
  ) {
    this.file = new MidiFile(now);
    for (const [name, output] of Object.entries(config.outputs)) {
      const port = path === undefined ? NO_PORT : this.file.portFor(name);
      if (output.type === 'midi') this.outputs.set(name, new MidiOutput(port, output));
      if (output.type === 'audio') this.outputs.set(name, new AudioOutput(port, output));
    }
    if (path !== undefined && !sendsMidi(config))
      throw new UserError(`--midi: the config maps nothing to a MIDI output. ${NOTHING_MAPPED}`);
    if (!makesSound(config))
      throw new UserError(`--audio: the config maps nothing to an audio or a MIDI output. ${NOTHING_MAPPED}`);
  }

  async open(): Promise<void> {
    for (const output of this.outputs.values()) await output.open();
  }

  tick(time: Seconds): void {
    for (const output of this.outputs.values()) output.flush(time);
  }

  async write(markers: readonly Marker[]): Promise<void> {
    const { path, file } = this;
    if (path === undefined) return;
    await writeFile(path, file.bytes(markers)).catch((error) => Promise.reject(writeError(path, error)));
    if (file.notes > 0) log.info(`Wrote ${file.notes} notes to ${path}.`);
    else
      log.warn(
        `${path} has no notes. Compare the mappings' thresholds with what \`tutti analyze\` prints for this take.`,
      );
  }
}
