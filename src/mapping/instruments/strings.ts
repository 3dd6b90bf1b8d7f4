import { type Instrument, together, voiceCount } from './instrument.ts';

export const strings: Instrument = {
  title: 'Strings',
  about: 'Held chords that swell and rise as the dancing grows, and fade as it rests.',
  sound: 'String Ensemble 1',
  volume: 0.6,
  pan: 0.2,
  addresses: { pitch: 'note', expression: 'swell' },
  parts: (config) => {
    const energy = { ...together(config, 'energy'), absent: 0 };
    return [
      {
        mappings: [
          {
            ...energy,
            riseMs: 100,
            fallMs: 400,
            above: 0.08,
            hysteresis: 0.05,
            to: {
              pattern: 'chord',
              note: { ...energy, riseMs: 3000, fallMs: 3000, in: [0.2, 0.8], out: ['G3', 'F4'] },
              count: voiceCount(config, 3),
              velocity: 85,
              expression: { ...energy, riseMs: 350, fallMs: 600, in: [0, 0.9], curve: 0.7, out: [0, 1] },
            },
          },
        ],
      },
    ];
  },
};
