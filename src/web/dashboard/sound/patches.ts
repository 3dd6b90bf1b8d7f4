export interface Patch {
  /** The amplitudes of its harmonics. */
  partials: number[];
  /** Attack, decay and release are in seconds. */
  envelope: { attack: number; decay: number; sustain: number; release: number };
  /** The cutoff of its low-pass filter, in Hz. */
  cutoff: number;
  /** Its vibrato with the modulation wheel at rest, from 0 to 1. */
  vibrato: number;
  gain: number;
}

const patch = (
  partials: number[],
  [attack, decay, sustain, release]: number[],
  cutoff: number,
  vibrato: number,
  gain: number,
): Patch => ({
  partials,
  envelope: { attack, decay, sustain, release },
  cutoff,
  vibrato,
  gain,
});

const KEYS = patch([1, 0.45, 0.2, 0.12, 0.05, 0.03], [0.004, 1.8, 0, 0.3], 4000, 0, 0.3);
const MALLETS = patch([1, 0, 0, 0.25, 0, 0, 0, 0, 0, 0.04], [0.002, 0.9, 0, 0.7], 6000, 0, 0.35);
const ORGAN = patch([1, 0.7, 0.5, 0.3, 0, 0.15, 0, 0.1], [0.015, 0.1, 0.9, 0.1], 4000, 0.1, 0.14);
const GUITAR = patch([1, 0.7, 0.45, 0.25, 0.06, 0.12, 0.08, 0.04], [0.003, 1.4, 0, 0.6], 2800, 0, 0.9);
const BASS = patch([1, 0.6, 0.35, 0.2, 0.12, 0.06], [0.02, 0.4, 0.7, 0.25], 600, 0, 0.24);
const STRINGS = patch([1, 0.55, 0.4, 0.26, 0.2, 0.13, 0.09, 0.06, 0.04, 0.03], [0.1, 0.2, 0.8, 0.55], 2600, 0.35, 0.2);
const BRASS = patch([1, 0.8, 0.65, 0.45, 0.3, 0.18, 0.1], [0.04, 0.2, 0.75, 0.15], 3000, 0.1, 0.18);
const REED = patch([1, 0.05, 0.55, 0.05, 0.3, 0.03, 0.12], [0.035, 0.1, 0.85, 0.12], 3200, 0.15, 0.18);
const FLUTE = patch([1, 0.2, 0.07, 0.02], [0.05, 0.15, 0.85, 0.2], 5000, 0.3, 0.22);
const PAD = patch([1, 0.4, 0.25, 0.1, 0.08], [0.5, 0.5, 0.85, 1.2], 1800, 0.25, 0.15);
export const DRUMHEAD = patch([1, 0.1], [0.002, 0.35, 0, 0.3], 0, 0, 0.45);

/** General MIDI's families, of eight programs each. */
const FAMILIES = [
  KEYS,
  MALLETS,
  ORGAN,
  GUITAR,
  BASS,
  STRINGS,
  STRINGS,
  BRASS,
  REED,
  FLUTE,
  REED,
  PAD,
  PAD,
  GUITAR,
  MALLETS,
  PAD,
];

/** @param program From 0 to 127. */
export const patchFor = (program: number): Patch => FAMILIES[program >> 3];
