import { z } from 'zod';
import { noteName } from '../pitch.ts';

const oscType = z.enum(['float', 'int', 'string', 'bool']);

export const oscTypes = z
  .union([oscType, z.array(oscType).min(1).max(256)])
  .optional()
  .describe('Of the OSC arguments: float if not given');

export const constantArguments = [z.number(), z.string().max(1024)] as const;

const midiValue = z.int().min(0).max(127);

const message = z
  .strictObject({
    output: z.string().describe('One of "outputs"'),
    address: z.string().max(256).optional().describe('Such as "/cue/3/start"'),
    args: z.array(z.union(constantArguments)).max(64).optional().describe('Numbers and text to send with it'),
    type: oscTypes,
    channel: z.int().min(1).max(16).optional().describe('The MIDI channel: 1 if not given'),
    program: z.int().min(1).max(128).optional().describe('A program change, from 1 to 128'),
    note: z.union([midiValue, noteName]).optional().describe('A note that starts and ends at once'),
    cc: z.int().min(0).max(119).optional().describe('A controller'),
    value: midiValue.optional().describe("The controller's value or the note's velocity: 127 if not given"),
  })
  .meta({ id: 'sceneMessage' });

/** The settings that make a scene a cue. */
export const cueKeys = {
  note: z.string().max(1000).optional().describe('For the operator, such as "When Ana reaches the chair"'),
  fadeMs: z
    .number()
    .min(0)
    .max(600_000)
    .optional()
    .describe('How long its notes and audio take to come in, while those of the last scene go out'),
  send: z.array(message).max(64).optional().describe('Messages that are sent as it begins, for lights or QLab'),
};

export type OscType = z.output<typeof oscType>;
export type SceneMessage = z.output<typeof message>;
export type CueSettings = z.output<z.ZodObject<typeof cueKeys>>;
