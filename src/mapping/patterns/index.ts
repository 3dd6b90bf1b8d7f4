import type { TargetConfig } from '../schema.ts';
import { ArpeggioPattern } from './arpeggio.ts';
import { BassPattern } from './bass.ts';
import { ChordPattern } from './chord.ts';
import { MelodyPattern } from './melody.ts';
import type { Pattern } from './pattern.ts';

/** How to make each pattern. `variant` is a number that differs between lines that should sound different. */
export const PATTERNS: Record<NonNullable<TargetConfig['pattern']>, (variant: number) => Pattern> = {
  melody: (variant) => new MelodyPattern(variant),
  bass: () => new BassPattern(),
  chord: () => new ChordPattern(),
  arpeggio: () => new ArpeggioPattern(),
};
