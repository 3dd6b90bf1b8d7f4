import { DRUM_BANK, DRUM_CHANNEL } from '../../audio/commands.ts';
import { entriesOf } from '../entries.ts';
import { sceneSettings } from '../scenes/forms.ts';
import { programOf } from '../sounds.ts';
import type { AudioConfigs } from './files.ts';

/** A bank and a program, counted from 0. */
export interface Patch {
  output: string;
  bank: number;
  program: number;
}

const patchOf = (output: string, channel: unknown, program: number): Patch => ({
  output,
  bank: channel === DRUM_CHANNEL + 1 ? DRUM_BANK : 0,
  program: program - 1,
});

/** The sounds that a config is known to play, so that they can be loaded before their first note. Some are repeated. */
export function patchesIn(config: AudioConfigs): Patch[] {
  const patches: Patch[] = [];
  const programsOf = (name: string): Record<string, number> => {
    const output = config.outputs[name];
    return (output && 'programs' in output && output.programs) || {};
  };
  for (const { config: mapping } of entriesOf(config)) {
    const { output = '', channel = 1, note, phrases, sound } = mapping.to;
    const program = sound === undefined ? mapping.to.program : programOf(sound);
    if (typeof program === 'number') patches.push(patchOf(output, channel, program));
    else if ((note ?? phrases) !== undefined)
      patches.push(patchOf(output, channel, programsOf(output)[String(channel)] ?? 1));
  }
  for (const output of Object.keys(config.outputs))
    for (const [channel, program] of Object.entries(programsOf(output)))
      patches.push(patchOf(output, Number(channel), program));
  for (const scene of Object.values(config.scenes))
    for (const { output, channel, program } of sceneSettings(scene).send ?? [])
      if (program !== undefined) patches.push(patchOf(output, channel, program));
  return patches;
}
