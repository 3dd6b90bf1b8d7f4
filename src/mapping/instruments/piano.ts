import { accentVelocity, budgetOf, DRAWN_TO_BEAT, each, type Instrument, LEAD, own, PROMINENCE } from './instrument.ts';

export const piano: Instrument = {
  title: 'Piano',
  about: 'Each dancer plays a line on her accents, which climbs as she moves harder. A wave of the phone is enough.',
  sound: 'Acoustic Grand Piano',
  volume: 0.8,
  pan: -0.25,
  addresses: { ofEachDancer: true, pitch: 'note' },
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'accent'),
          budget: { ...budgetOf(config, 0.7, 5), priority: PROMINENCE },
          turns: { group: LEAD },
          to: {
            pattern: 'melody',
            note: { ...own('energy'), absent: 0, out: ['D4', 'E5'] },
            spread: 7,
            // The strongest accents are struck with a second note.
            count: { ...own('accent'), in: [0.8, 1], out: [1, 2] },
            velocity: accentVelocity(config, 36, 118),
            durationMs: 1100,
            ...DRAWN_TO_BEAT,
          },
        },
      ],
    },
  ],
};
