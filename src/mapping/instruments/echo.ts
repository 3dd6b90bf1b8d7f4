import { DRAWN_TO_BEAT, each, type Instrument, own, sharedBudget } from './instrument.ts';

export const echo: Instrument = {
  title: 'Echo',
  about: "In a canon, each dancer's accents are a tune: the leader's is loud, and the followers' come softly after.",
  sound: 'Celesta',
  volume: 0.8,
  pan: 0.35,
  needs: 2,
  addresses: { ofEachDancer: true, pitch: 'note' },
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'accent'),
          when: { ...own('lag'), abs: true, above: 50, hysteresis: 15 },
          minIntervalMs: 240,
          budget: sharedBudget(config, 2, 6),
          // Without a spread, every dancer has the same register and motif, so the same steps make the same tune.
          to: {
            pattern: 'melody',
            note: { ...own('energy'), absent: 0, out: ['C5', 'C6'] },
            velocity: { ...own('lag'), in: [-150, 150], out: [108, 52] },
            durationMs: 900,
            ...DRAWN_TO_BEAT,
          },
        },
      ],
    },
  ],
};
