import { FILE_VOLUME, levelOf, playbackOf } from './files.ts';
import { type Instrument, own, together } from './instrument.ts';

export const grains: Instrument = {
  title: 'Grains',
  about: 'A cloud made from your own sound. Dancing makes it swell and brighten, and moves it slowly through the file.',
  volume: FILE_VOLUME,
  pan: 0,
  playsFiles: true,
  addresses: {},
  parts: (config) => {
    const energy = Array.isArray(config.file) && config.file.length > 1 ? own('energy') : together(config, 'energy');
    return [
      {
        mappings: [
          {
            ...levelOf(config, energy),
            to: {
              grains: config.file,
              ...playbackOf(config),
              cutoff: { ...energy, absent: 0, riseMs: 200, fallMs: 900, in: [0, 0.8], curve: 2, out: [1200, 16_000] },
            },
          },
        ],
      },
    ];
  },
};
