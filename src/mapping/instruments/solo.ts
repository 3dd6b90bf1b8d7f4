import { accentVelocity, each, type Instrument, LEAD, own } from './instrument.ts';

export const solo: Instrument = {
  title: 'Solo',
  about: 'A flute follows whoever moves far more than the others.',
  sound: 'Flute',
  volume: 0.8,
  pan: -0.1,
  needs: 2,
  addresses: { ofEachDancer: true, pitch: 'note' },
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'accent'),
          when: own('solo'),
          minIntervalMs: 200,
          // With the highest priority, it takes the soloist's turn from their other instruments.
          budget: { perSecond: { ...own('energy'), absent: 0, out: [1, 3] }, priority: 1 },
          turns: { group: LEAD, players: 3, notes: 12, restMs: 700 },
          to: {
            pattern: 'melody',
            note: { ...own('energy'), absent: 0, out: ['B4', 'D6'] },
            velocity: accentVelocity(config, 58, 118),
            durationMs: 1200,
            voices: 1,
          },
        },
      ],
    },
  ],
};
