import { each, type Instrument, own } from './instrument.ts';

export const bell: Instrument = {
  title: 'Bell',
  about: 'One bell when a dancer stops dead, higher after harder dancing. Then silence.',
  sound: 'Tubular Bells',
  volume: 0.75,
  pan: 0.3,
  addresses: { ofEachDancer: true, pitch: 'pitch', gate: 'hit' },
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'level'),
          below: 0.1,
          hysteresis: 0.15,
          minIntervalMs: 1500,
          when: { ...own('level'), riseMs: 700, fallMs: 1500, above: 0.2 },
          budget: { perSecond: 1.5 },
          to: {
            pattern: 'arpeggio',
            count: 1,
            note: { ...own('level'), fallMs: 2000, in: [0.2, 1], out: ['D4', 'E5'] },
            spread: 4,
            velocity: { ...own('level'), fallMs: 2000, in: [0.2, 1], out: [65, 105] },
            durationMs: 3000,
          },
        },
      ],
    },
  ],
};
