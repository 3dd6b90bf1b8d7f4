import type { Harmony } from '../harmony/harmony.ts';
import { clashes, pitchClassOf } from '../harmony/theory.ts';
import type { Pattern, PatternRequest } from '../patterns/pattern.ts';
import { inMidiRange, snapToScale } from '../pitch.ts';
import type { MappingConfig } from '../schema.ts';
import type { NoteQueue } from './note-queue.ts';

type Followed = 'key' | 'chord';

/** Whether a mapping's pitches are those of the key or of the chord. Undefined if it chooses its own. */
export function harmonyFollowedBy({ scale: ownScale, to: { note, pattern } }: MappingConfig): Followed | undefined {
  if (pattern) return pattern === 'melody' ? 'key' : 'chord';
  const scale = note === true ? ownScale : typeof note === 'object' && 'from' in note ? note.scale : undefined;
  return scale === 'key' || scale === 'chord' ? scale : undefined;
}

/**
 * Makes a route's notes suit a new chord. Those that have not started are changed. A held note that does not fit moves
 * to the nearest that does, and a note of a fixed length that clashes ends early.
 */
export function followChordChange(
  queue: NoteQueue,
  followed: Followed,
  pattern: Pattern | undefined,
  request: PatternRequest,
  harmony: Harmony,
): void {
  const { chord, scale } = harmony;
  const isConsonant = (pitch: number): boolean => scale.includes(pitchClassOf(pitch)) && !clashes(pitch, chord);
  const refit = (notes: readonly { pitch: number }[]): number[] => {
    const pitches = notes.map(({ pitch }) => pitch);
    if (pattern && pitches.length > 0)
      return pattern.refit(pitches, request.centre || pitches[0], harmony).map(inMidiRange);
    return pitches.map((pitch) =>
      followed === 'key' && isConsonant(pitch) ? pitch : snapToScale(pitch, chord.pitchClasses),
    );
  };

  for (const [i, pitch] of refit(queue.scheduled).entries()) queue.scheduled[i].pitch = pitch;

  const sounding = queue.sounding.filter(({ hasEnded, startedAt }) => !hasEnded && startedAt < request.time);
  const held = sounding.filter(({ length }) => length === Infinity).sort((a, b) => a.pitch - b.pitch);
  const choosesAgain = pattern?.choosesAgain && held.length > 0 && !Number.isNaN(request.centre + request.count);
  const moved = choosesAgain ? pattern.choose(request, harmony).map(inMidiRange) : refit(held);
  for (const note of sounding)
    if (note.length === Infinity ? !moved.includes(note.pitch) : !isConsonant(note.pitch)) queue.end(note);
  for (const pitch of new Set(moved))
    if (!held.some((note) => note.pitch === pitch)) queue.start({ ...held[0], pitch });
}
