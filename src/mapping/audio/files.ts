import { orderedEntries } from '../../base/key-order.ts';
import type { JsonPath } from '../../base/problem.ts';
import { entriesOf, type Playable, writtenEntriesOf } from '../entries.ts';
import { isInstrument } from '../instruments/schema.ts';
import { takesMidi } from '../outputs/kinds.ts';
import type { OutputConfig } from '../outputs/schema.ts';
import { sceneSettings } from '../scenes/forms.ts';
import { FILE_KINDS, type FileKind } from './schema.ts';

export type AudioConfigs = Playable & { outputs: Record<string, OutputConfig> };

/** A file that a config names for its sound. */
export interface AudioFileUse {
  /** As it is written, so usually relative to the show's folder. */
  file: string;
  kind: FileKind | 'track' | 'soundfont';
  scene?: string;
  /** Its place in the config. */
  path: JsonPath;
}

/** Every SoundFont, track, sample, loop and source of grains in a config. A file is listed each time that it is named. */
export function audioFilesIn(config: AudioConfigs): AudioFileUse[] {
  const uses: AudioFileUse[] = [];
  for (const [name, output] of orderedEntries(config.outputs))
    if (output.type === 'audio' && output.soundfont)
      uses.push({ file: output.soundfont, kind: 'soundfont', path: ['outputs', name, 'soundfont'] });
  for (const [scene, written] of orderedEntries(config.scenes)) {
    const { track } = sceneSettings(written);
    if (track) uses.push({ file: track.file, kind: 'track', scene, path: ['scenes', scene, 'track', 'file'] });
  }
  for (const { config: written, scene, path } of writtenEntriesOf(config))
    for (const kind of FILE_KINDS) {
      const given = isInstrument(written) ? written.instrument === kind && written.file : written.to[kind];
      if (!given) continue;
      const place = isInstrument(written) ? [...path, 'file'] : [...path, 'to', kind];
      for (const [i, file] of [given].flat().entries())
        uses.push({ file, kind, scene, path: Array.isArray(given) ? [...place, i] : place });
    }
  return uses;
}

/** Whether any mapping sends notes, controllers or other MIDI, be it to a MIDI output or to an audio output. */
export const sendsMidi = (config: AudioConfigs): boolean =>
  entriesOf(config).some(
    ({ config: { to } }) => takesMidi(config.outputs[to.output ?? '']?.type) && FILE_KINDS.every((kind) => !to[kind]),
  );

export const makesSound = (config: AudioConfigs): boolean =>
  sendsMidi(config) || audioFilesIn(config).some(({ kind }) => kind !== 'soundfont');
