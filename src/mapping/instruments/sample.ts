import { FILE_VOLUME, playbackOf } from './files.ts';
import { DRAWN_TO_BEAT, each, type Instrument, playersBudget } from './instrument.ts';

export const sample: Instrument = {
  title: 'Sample',
  about: 'Your own sound at each accent, louder for a stronger one. Several files take turns.',
  volume: FILE_VOLUME,
  pan: 0,
  playsFiles: true,
  addresses: {},
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'accent'),
          curve: 1.5,
          out: [0.15, 1],
          budget: playersBudget(config, 0.7, 4),
          to: { sample: config.file, ...playbackOf(config), ...DRAWN_TO_BEAT },
        },
      ],
    },
  ],
};
