import { noteName } from './mappings.ts';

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
