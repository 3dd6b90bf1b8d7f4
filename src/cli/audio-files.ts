import type { Asset, SoundInfo } from '../audio/assets.ts';
import type { SoundFont } from '../audio/prepare/soundfont.ts';
import type { Seconds } from '../base/units.ts';
import type { ProblemFormatter } from '../config/parse.ts';
import type { AudioFileUse } from '../mapping/audio/files.ts';
import { decodedBytesOf, prepareFiles, readFont, readSound } from '../show/audio/files.ts';
import { log } from './terminal.ts';

export interface AudioFiles {
  /** By `soundKey`. */
  sounds: Map<string, Asset<SoundInfo>>;
  /** These two are by the name of the file as it is written. */
  fonts: Map<string, SoundFont>;
  durations: Map<string, Seconds>;
}

/** Decodes a show's files. Each one that cannot be played is logged as a warning, with its line in the config. */
export async function readAudioFiles(
  uses: AudioFileUse[],
  folder: string,
  format: ProblemFormatter,
): Promise<AudioFiles> {
  const files: AudioFiles = { sounds: new Map(), fonts: new Map(), durations: new Map() };
  const problems = await prepareFiles(uses, folder, async ({ key, file, path, kind }) => {
    if (kind === 'soundfont') {
      const font = await readFont(path);
      return { bytes: 0, accept: () => files.fonts.set(file, font) };
    }
    const sound = await readSound(path, kind === 'loop');
    const accept = (): void => {
      files.sounds.set(key, sound);
      files.durations.set(file, sound.info.frames / sound.info.sampleRate);
    };
    return { bytes: decodedBytesOf(sound.info), accept };
  });
  for (const problem of problems) log.warn(format(problem));
  return files;
}
