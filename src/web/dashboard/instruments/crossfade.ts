import { SegmentNames } from '../../../features/core/paths.ts';
import type { Instrument } from './instrument.ts';

/** Sustained sounds (pad, organ, strings, flute, brass and reed), each with a chord in the instruments' key. */
const VOICES = [
  { program: 90, note: ['C3', 'G3', 'Eb4'] },
  { program: 20, note: ['Eb3', 'Bb3', 'G4'] },
  { program: 49, note: ['F3', 'C4', 'Bb4'] },
  { program: 74, note: ['G4', 'C5', 'F5'] },
  { program: 62, note: ['Bb2', 'F3', 'C4'] },
  { program: 72, note: ['G3', 'Bb3', 'F4'] },
];

function voicesFor(styles: string[]): Instrument[] {
  if (styles.length === 0) throw new Error('This show has no styles yet. Teach one under Styles first.');
  const segments = new SegmentNames().settle(styles);
  return styles.map((style, i) => {
    const { program, note } = VOICES[i % VOICES.length];
    return {
      ...CROSSFADE,
      name: `Style ${style}`.slice(0, 60),
      parts: undefined,
      program,
      mappings: ({ all }) => {
        const from = `${all}/like/${segments.of(style)}`;
        return [
          { from, above: 0.1, hysteresis: 0.05, to: { note, velocity: 85 } },
          { from, in: [0.05, 0.9], out: [0, 127], to: { cc: 11 } },
        ];
      },
    };
  });
}

export const CROSSFADE: Instrument = {
  name: 'Crossfade',
  title: 'Crossfade by style',
  about: 'Each taught style has a chord and a sound of its own, as loud as the dancing is like it.',
  parts: voicesFor,
  mappings: () => [],
};
