import { z } from 'zod';
import { excerpt } from '../../base/problem.ts';
import { signalKeys, triggerKeys } from '../signal/schema.ts';
import { nearestChord, nearestKey } from './suggestions.ts';
import { parseChord, parseKey } from './theory.ts';

const name = z.string().max(64);

const key = name.refine(parseKey, {
  error: ({ input }) =>
    `there is no key ${excerpt(String(input))}. Did you mean "${nearestKey(String(input))}"? A key is a root and a scale.`,
});

const chord = name.refine(parseChord, {
  error: ({ input }) => `there is no chord ${excerpt(String(input))}. Did you mean "${nearestChord(String(input))}"?`,
});

export const harmonySchema = z
  .strictObject({
    key: key.optional().describe('A root and a scale, such as "D dorian" or "Bb major"'),
    chords: z
      .array(chord)
      .min(1)
      .max(128)
      .optional()
      .describe('Such as ["Dm", "G7", "C/E"]. Without them, the key has a progression of its own.'),
    bars: z
      .number()
      .min(0.25)
      .max(64)
      .optional()
      .describe('How many bars of four beats a chord lasts while there is a beat: 2 if not given'),
    advance: z
      .strictObject({ ...signalKeys, ...triggerKeys })
      .optional()
      .describe('A trigger that moves to the next chord, in place of phrases and bars'),
  })
  .meta({ id: 'harmony' });

export type HarmonyConfig = z.output<typeof harmonySchema>;
