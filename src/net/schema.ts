import { z } from 'zod';

const port = z.int().min(1).max(65535);
const host = z
  .string()
  .min(1)
  .default('127.0.0.1')
  .describe('This computer alone if not given; "0.0.0.0" to be reached from others, which then need the token');

const framing = z.enum(['slip', 'length']);

export const transportKey = z
  .enum(['udp', 'tcp'])
  .optional()
  .describe('"udp" if not given. "tcp" loses no message, and the other program must be set to it too.');

export const sendingKeys = {
  transport: transportKey,
  framing: framing
    .optional()
    .describe('How messages are kept apart over TCP: "slip" (OSC 1.1) if not given, or "length" (OSC 1.0)'),
};

export const listeningKeys = {
  transport: transportKey,
  framing: framing
    .optional()
    .describe('Over TCP: "slip" (OSC 1.1) or "length" (OSC 1.0). If not given, each sender\'s own is recognised.'),
};

export const controlSchema = z
  .strictObject({ host, port: port.describe('The port that the desk or the cue player sends to'), ...listeningKeys })
  .describe('Where to listen for OSC commands, such as /tutti/scene, and inputs, such as /input/fader');

export const oscQuerySchema = z
  .strictObject({
    host,
    port: port.describe('The port to type into Chataigne or ossia score, such as 5678'),
    rate: z.number().positive().max(1000).default(50).describe('The most values a second for each feature'),
  })
  .describe('Lets programs that speak OSCQuery list every feature, and subscribe by a click');

export type Framing = z.output<typeof framing>;
export type OscPlace = z.output<typeof controlSchema>;
export type OscQueryConfig = z.output<typeof oscQuerySchema>;

/** The port on which Tutti receives MIDI unless another is named. */
export const OWN_MIDI_INPUT = 'Tutti In';
