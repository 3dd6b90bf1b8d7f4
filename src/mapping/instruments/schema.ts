import { z } from 'zod';
import { audioFiles } from '../audio/schema.ts';
import { conditionsSchema, dancerNames, numberOrSignal } from '../signal/schema.ts';
import { soundSchema } from '../sound-schema.ts';

export const INSTRUMENT_NAMES = [
  'drums',
  'bass',
  'piano',
  'harp',
  'strings',
  'melody',
  'chord',
  'echo',
  'solo',
  'bell',
  'crossfade',
  'sample',
  'loop',
  'grains',
] as const;

export const instrumentSchema = z
  .strictObject({
    instrument: z.enum(INSTRUMENT_NAMES),
    output: z.string().describe('One of "outputs"'),
    name: z
      .string()
      .min(1)
      .max(64)
      .optional()
      .describe("For mute, solo and a MIDI file's track: the instrument's if not given"),
    dancers: dancerNames.describe('Who plays it: everyone if not given'),
    sound: soundSchema.optional(),
    file: audioFiles.optional().describe('For "sample", "loop" and "grains": an audio file, or a list of them'),
    volume: numberOrSignal([0, 1]).optional().describe('From 0 to 1: from 0.6 to 0.8 if not given'),
    density: numberOrSignal([0, 1]).optional().describe('How much it plays, from 0 to 1: 0.5 if not given'),
    pan: numberOrSignal([-1, 1]).optional().describe('From -1 (left) to 1 (right)'),
    octave: z.int().min(-4).max(4).optional().describe('Plays this many octaves higher, or lower if negative'),
    channel: z.int().min(1).max(16).optional().describe('The MIDI channel: a free one if not given'),
    when: conditionsSchema,
    mute: z.boolean().optional(),
    solo: z.boolean().optional(),
  })
  .meta({ id: 'instrument' });

export type InstrumentConfig = z.output<typeof instrumentSchema>;
export type InstrumentName = InstrumentConfig['instrument'];

export const isInstrument = (written: object): written is InstrumentConfig => 'instrument' in written;
