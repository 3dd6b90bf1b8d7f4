import { accentVelocity, DRAWN_TO_BEAT, each, type Instrument, LEAD, playersBudget } from './instrument.ts';

export const melody: Instrument = {
  title: 'Melody',
  about: "A tune on each dancer's accents. The tilt of their phone leads it up and down.",
  sound: 'Vibraphone',
  volume: 0.8,
  pan: 0.2,
  addresses: { ofEachDancer: true, pitch: 'note' },
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'accent'),
          budget: playersBudget(config, 1, 5),
          turns: { group: LEAD, notes: 9 },
          to: {
            pattern: 'melody',
            note: {
              from: '/sensor/*/pitch',
              dancers: ['{dancer}'],
              combine: 'mean',
              absent: 0,
              riseMs: 150,
              fallMs: 150,
              in: [60, -60],
              out: ['D4', 'A5'],
            },
            spread: 5,
            velocity: accentVelocity(config, 45, 118),
            durationMs: 1200,
            ...DRAWN_TO_BEAT,
          },
        },
      ],
    },
  ],
};
