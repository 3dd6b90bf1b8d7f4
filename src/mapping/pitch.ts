import { Note, Scale } from 'tonal';
import { z } from 'zod';

/** The MIDI note number of a number or a note name, with C4 at 60. NaN for an invalid name. */
export const pitchOf = (given: number | string): number =>
  typeof given === 'number' ? given : (Note.get(given).midi ?? Number.NaN);

export const noteName = z
  .string()
  .refine(
    (name) => !Number.isNaN(pitchOf(name)),
    'expected a number, or a note with its octave such as "C4" or "F#2".',
  );

/** The pitch classes of a scale such as "D dorian", or of a list of notes. Empty if the scale is invalid. */
export function pitchClassesOf(scale: string | readonly string[]): number[] {
  const notes = typeof scale === 'string' ? Scale.get(scale).notes : scale;
  const classes = notes.map((note) => Note.get(note).chroma);
  return classes.every(Number.isInteger) ? classes : [];
}

/** The same note in the nearest octave that MIDI has. */
export const inMidiRange = (pitch: number): number =>
  pitch > 127 ? pitch - 12 * Math.ceil((pitch - 127) / 12) : pitch < 0 ? pitch + 12 * Math.ceil(-pitch / 12) : pitch;

/** The nearest pitch of a scale. */
export function snapToScale(pitch: number, classes: readonly number[]): number {
  let nearest = Number.NaN;
  for (const pitchClass of classes) {
    const candidate = pitchClass + 12 * Math.round((pitch - pitchClass) / 12);
    const playable = candidate > 127 ? candidate - 12 : candidate < 0 ? candidate + 12 : candidate;
    if (!(Math.abs(playable - pitch) >= Math.abs(nearest - pitch))) nearest = playable;
  }
  return nearest;
}
