import { type Instrument, together, voiceCount } from './instrument.ts';

export const chord: Instrument = {
  title: 'Chord',
  about: 'A chord that comes in when dancers move as one, and swells as they agree.',
  sound: 'Pad 2 (warm)',
  volume: 0.6,
  pan: 0.1,
  needs: 2,
  addresses: { pitch: 'note', expression: 'swell' },
  parts: (config) => {
    const sync = { ...together(config, 'sync'), absent: 0 };
    return [
      {
        mappings: [
          {
            ...sync,
            above: 0.35,
            hysteresis: 0.13,
            when: { ...together(config, 'energy'), fallMs: 300, above: 0.05 },
            to: {
              pattern: 'chord',
              note: 'D4',
              count: voiceCount(config, 4),
              velocity: 85,
              expression: { ...sync, riseMs: 400, fallMs: 600, in: [0.2, 0.8], out: [0.3, 1] },
            },
          },
        ],
      },
    ];
  },
};
