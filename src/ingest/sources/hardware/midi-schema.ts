import { z } from 'zod';
import { OWN_MIDI_INPUT } from '../../../net/schema.ts';
import { commonKeys } from '../common.ts';

export const midiSourceSchema = z.strictObject({
  type: z.literal('midi'),
  port: z
    .string()
    .min(1)
    .default(OWN_MIDI_INPUT)
    .describe("Part of the name of the controller's port, in any letter case. `tutti devices` lists them."),
  virtual: z
    .boolean()
    .optional()
    .describe('Makes a port of this name for other programs to send to. If not given, only "Tutti In" is made.'),
  channel: z.int().min(1).max(16).optional().describe('Reads only this channel, from 1 to 16. All if not given.'),
  bits: z
    .literal([7, 14])
    .optional()
    .describe('7 reads controllers 32 to 63 as they are, and never as the fine half of a 14-bit one'),
  clock: z.boolean().default(true).describe("Follows the port's MIDI clock, so that notes keep to the music's beat"),
  latencyMs: commonKeys.latencyMs.describe('How late its clock comes, if that is known'),
});

export type MidiSourceConfig = z.output<typeof midiSourceSchema>;
