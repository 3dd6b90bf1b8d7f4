import { z } from 'zod';
import { brokerKeys } from '../../net/broker.ts';
import { sendingKeys } from '../../net/schema.ts';
import { stompKeys } from '../../net/stomp.ts';
import { audioFile } from '../audio/schema.ts';
import { glob } from '../signal/schema.ts';

const publishing = {
  publish: z.array(glob).max(256).default([]).describe('Features to send under their own paths'),
  rate: z
    .number()
    .positive()
    .max(1000)
    .optional()
    .describe('The most messages a second for each address. Events are not limited.'),
  steady: z
    .boolean()
    .optional()
    .describe("Sends mappings' values at the rate even when nothing changes, as a learner such as Wekinator needs"),
};

const osc = z.strictObject({
  type: z.literal('osc'),
  host: z
    .string()
    .min(1)
    .default('127.0.0.1')
    .describe('The computer that the receiving program runs on: this one if not given'),
  port: z.int().min(1).max(65535).describe('The port that it listens on'),
  ...sendingKeys,
  ...publishing,
  samples: z.boolean().optional().describe("Also sends every sensor's acceleration as waxrec does, to /wax/<id>"),
  timetag: z.boolean().optional().describe("Adds each sample's own time to those messages, as waxrec's -timetag does"),
  bundle: z.boolean().default(true).describe('Turn off for a receiver that cannot unpack bundles'),
});

export const OWN_MIDI_PORT = 'Tutti';

const noteKeys = {
  programs: z
    .record(z.string().regex(/^([1-9]|1[0-6])$/, 'expected a channel from 1 to 16.'), z.int().min(1).max(128))
    .default({})
    .describe("Each channel's program, from 1 to 128, sent when the port opens"),
  voices: z.int().min(1).max(1024).default(64).describe('The most notes at once: the oldest is ended to make room'),
};

const midi = z.strictObject({
  type: z.literal('midi'),
  port: z
    .union([z.string().min(1), z.literal(false)])
    .default(OWN_MIDI_PORT)
    .describe("Part of a port's name, in any letter case; false plays only in the dashboard"),
  virtual: z.boolean().optional().describe('Makes a port of this name. If not given, only the port "Tutti" is made.'),
  ...noteKeys,
  bytesPerSecond: z
    .number()
    .min(300)
    .max(1e6)
    .default(3125)
    .describe('The bandwidth that controllers are limited to. The default is that of a DIN cable.'),
});

const audio = z.strictObject({
  type: z.literal('audio'),
  ...noteKeys,
  volume: z.number().min(0).max(4).default(1).describe('Multiplies the level of everything that it plays'),
  soundfont: audioFile.optional().describe('An SF2 or SF3 file to play in place of the built-in General MIDI sounds'),
});

const mqtt = z.strictObject({
  type: z.literal('mqtt'),
  ...brokerKeys,
  ...publishing,
  samples: z.boolean().default(false).describe("Forwards the sensors' samples, for another Tutti's mqtt source"),
});

const stomp = z.strictObject({
  type: z.literal('stomp'),
  ...stompKeys,
  ...publishing,
  samples: z.boolean().default(false).describe("Sends every sensor's acceleration in waxrec's own JSON"),
});

const ws = z.strictObject({ type: z.literal('ws') });

export const outputSchema = z.discriminatedUnion('type', [osc, midi, audio, mqtt, stomp, ws]);

export type OutputConfig = z.output<typeof outputSchema>;
export type OscConfig = z.output<typeof osc>;
export type MqttConfig = z.output<typeof mqtt>;
export type StompConfig = z.output<typeof stomp>;
export type AudioConfig = z.output<typeof audio>;
export type MidiConfig = z.output<typeof midi>;
