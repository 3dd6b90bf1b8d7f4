import { MidiOutput, type MidiPort, type MidiSettings } from '../outputs/midi.ts';
import type { AudioConfig, OutputConfig } from '../outputs/schema.ts';

/** No cable is in the way, so controllers are as good as unlimited. */
const BYTES_PER_SECOND = 100_000;

export const midiSettingsOf = ({ programs, voices }: AudioConfig): MidiSettings => ({
  programs,
  voices,
  bytesPerSecond: BYTES_PER_SECOND,
});

/**
 * An `audio` output keeps track of notes and controllers as a MIDI output does. The mixer is one of the listeners of
 * its MIDI, and gets its files from `SceneAudio`.
 */
export class AudioOutput extends MidiOutput {
  constructor(port: MidiPort, config: AudioConfig) {
    super(port, midiSettingsOf(config));
  }

  override reconfigure(config: OutputConfig): boolean {
    if (config.type !== 'audio') return false;
    this.configure(midiSettingsOf(config));
    return true;
  }
}
