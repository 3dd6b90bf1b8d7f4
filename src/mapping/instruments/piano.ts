import {
  accentVelocity,
  DRAWN_TO_BEAT,
  each,
  type Instrument,
  LEAD,
  own,
  playersBudget,
  together,
} from './instrument.ts';

export const piano: Instrument = {
  title: 'Piano',
  about: 'Each dancer plays a line on their accents, which climbs as they move harder. A wave of the phone is enough.',
  sound: 'Acoustic Grand Piano',
  volume: 0.8,
  pan: -0.45,
  addresses: { ofEachDancer: true, pitch: 'note' },
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'accent'),
          budget: playersBudget(config, 0.8, 6),
          turns: { group: LEAD },
          to: {
            pattern: 'melody',
            note: { ...own('energy'), absent: 0, out: ['B3', 'C5'] },
            spread: 7,
            // At a climax, the strongest accents are struck with a second note.
            count: { from: [own('accent'), together(config, 'energy')], combine: 'product', in: [0.6, 1], out: [1, 2] },
            velocity: accentVelocity(config, 36, 118),
            durationMs: 1100,
            ...DRAWN_TO_BEAT,
          },
        },
      ],
    },
  ],
};
