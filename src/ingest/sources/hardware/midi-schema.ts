import { z } from 'zod';
import { commonKeys } from '../common.ts';

export const OWN_MIDI_INPUT = 'Tutti In';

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
  clock: z.boolean().default(true).describe("Follows the port's MIDI clock, so that notes keep to the music's beat"),
  latencyMs: commonKeys.latencyMs.describe('How late its clock comes, if that is known'),
});

export type MidiSourceConfig = z.output<typeof midiSourceSchema>;
