import { accentVelocity, budgetOf, DRAWN_TO_BEAT, each, type Instrument, PROMINENCE } from './instrument.ts';

export const drums: Instrument = {
  title: 'Drums',
  about: 'A kit that follows the accents.',
  sound: 'Standard Kit',
  volume: 0.8,
  pan: 0,
  isDrums: true,
  addresses: { ofEachDancer: true, velocity: 'hit' },
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'accent'),
          budget: { ...budgetOf(config, 0.7, 5), priority: PROMINENCE },
          to: { note: 42, velocity: accentVelocity(config, 36, 118), ...DRAWN_TO_BEAT },
        },
      ],
    },
  ],
};
