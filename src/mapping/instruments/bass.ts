import { DRAWN_TO_BEAT, each, type Instrument, sharedBudget, together } from './instrument.ts';

export const bass: Instrument = {
  title: 'Bass',
  about: "One line under all the dancers, on their strongest accents. It favours the chord's root, and the beat.",
  sound: 'Electric Bass (finger)',
  volume: 0.7,
  pan: 0,
  addresses: { pitch: 'pitch', velocity: 'hit' },
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'accent'),
          combine: 'max',
          minIntervalMs: 230,
          budget: sharedBudget(config, 0.4, 2.2),
          to: {
            pattern: 'bass',
            note: 'C2',
            velocity: { ...together(config, 'energy'), absent: 0, in: [0.1, 0.8], out: [48, 116] },
            // Calm dancing has long notes, and busy dancing short ones.
            durationMs: { ...together(config, 'energy'), absent: 0, out: [1300, 450] },
            ...DRAWN_TO_BEAT,
          },
        },
      ],
    },
  ],
};
