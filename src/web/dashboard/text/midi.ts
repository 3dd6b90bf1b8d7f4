import { noteName } from './mappings.ts';

/** General MIDI's families, of eight programs each. */
const FAMILIES = [
  ...['Piano', 'Mallets', 'Organ', 'Guitar', 'Bass', 'Strings', 'Ensemble', 'Brass'],
  ...['Reed', 'Pipe', 'Synth lead', 'Synth pad', 'Synth effect', 'Folk', 'Percussion', 'Sound effect'],
];

/** @param program From 1 to 128. */
export const familyOf = (program: number): string | undefined => FAMILIES[(program - 1) >> 3];

/** Describes a MIDI message. Returns undefined for note-offs, which would only clutter the list. */
export function describeMidi([status, first, second]: number[]): string | undefined {
  const what = {
    9: second > 0 && `note ${noteName(first)}, velocity ${second}`,
    11: `controller ${first} at ${second}`,
    12: `program ${first + 1}`,
    13: `pressure ${first}`,
    14: `pitch bend ${128 * second + first - 8192}`,
  }[status >> 4];
  return what ? `Channel ${(status & 15) + 1}: ${what}` : undefined;
}
