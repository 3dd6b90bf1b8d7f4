import { SegmentNames } from '../../features/core/paths.ts';
import { type Instrument, together, voiceCount } from './instrument.ts';

/** Sustained sounds that are easy to tell apart, each in a register of its own. The styles take them in order. */
const VOICES = [
  { sound: 'Pad 2 (warm)', note: 'G3' },
  { sound: 'Church Organ', note: 'Bb3' },
  { sound: 'String Ensemble 1', note: 'D4' },
  { sound: 'Flute', note: 'C5' },
  { sound: 'Brass Section', note: 'F3' },
  { sound: 'Clarinet', note: 'C4' },
];

export const crossfade: Instrument = {
  title: 'Crossfade',
  about: 'Each taught style holds the chord in a sound of its own, as loud as the dancing is like it.',
  volume: 0.6,
  pan: 0,
  addresses: { gate: 'hit', expression: 'swell' },
  parts(config, styles) {
    const segments = new SegmentNames().settle(styles);
    return styles.map((style, i) => {
      const { sound, note } = VOICES[i % VOICES.length];
      const likeness = together(config, `like/${segments.of(style)}`);
      const expression = { ...likeness, in: [0.05, 0.9] as [number, number], out: [0, 1] as [number, number] };
      return {
        name: `Style ${style}`.slice(0, 60),
        sound,
        mappings: [
          {
            ...likeness,
            above: 0.1,
            hysteresis: 0.05,
            to: { pattern: 'chord', note, count: voiceCount(config, 3), velocity: 85, expression },
          },
        ],
      };
    });
  },
};
