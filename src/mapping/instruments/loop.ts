import { FILE_VOLUME, levelOf, playbackOf } from './files.ts';
import { type Instrument, own, together } from './instrument.ts';

export const loop: Instrument = {
  title: 'Loop',
  about: 'Your own sound, repeating, as loud as the dancing. With several files, each dancer mixes one of them.',
  volume: FILE_VOLUME,
  pan: 0,
  playsFiles: true,
  addresses: {},
  parts: (config) => {
    const hasStems = Array.isArray(config.file) && config.file.length > 1;
    const level = levelOf(config, hasStems ? own('energy') : together(config, 'energy'));
    return [{ mappings: [{ ...level, to: { loop: config.file, ...playbackOf(config) } }] }];
  },
};
