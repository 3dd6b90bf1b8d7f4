import { z } from 'zod';
import { didYouMean, excerpt, nearest } from '../base/problem.ts';
import { DRUM_KITS, SOUNDS, soundNamed } from './sounds.ts';

/** Everyday names whose usual meaning is not the first sound that has them in its name. */
const USUAL_SOUNDS = new Map([
  ['strings', 'String Ensemble 1'],
  ['organ', 'Church Organ'],
  ['bells', 'Tubular Bells'],
  ['drums', 'Standard Kit'],
]);

/** A name is compared with each word of the sounds too, so that "Harp" and "Pinao" find their sounds. */
function nearestSound(given: string): string {
  const names = [...SOUNDS, ...DRUM_KITS].map(({ name }) => name);
  const wordsOf = (name: string): string[] => name.toLowerCase().match(/[a-z]{3,}/g) ?? [];
  const words = wordsOf(given).map((word) => nearest(word, names.flatMap(wordsOf)) ?? word);
  const withEveryWord = names.find((name) => words.length > 0 && words.every((word) => wordsOf(name).includes(word)));
  const closest = nearest(given, names) ?? names[0];
  const hasNumber = /\d/.test(given) && didYouMean(given, [closest]) !== '';
  return USUAL_SOUNDS.get(given.toLowerCase()) ?? (hasNumber ? closest : (withEveryWord ?? closest));
}

export const soundSchema = z
  .union([
    z.int().min(1).max(128),
    z
      .string()
      .max(64)
      .refine(soundNamed, {
        error: ({ input }) =>
          `there is no sound ${excerpt(String(input))}. Did you mean "${nearestSound(String(input))}"? Give a General MIDI name, or a number from 1 to 128.`,
      }),
  ])
  .describe('A General MIDI name such as "Marimba", or a program from 1 to 128');
