// The messages of the WebSocket, in both directions.
import { z } from 'zod';
import { COMMANDS } from './commands.ts';
import { MAX_PATHS } from './constants.ts';
import { EventValue, FeatureDescription, FeatureValue, MappingReport } from './features.ts';

const path = z.string().max(256);
const time = z.number().describe('Seconds since the first sample.');

/** A later version of Tutti may add fields to what it sends, so these are not strict. */
const fromServer = <const Type extends string, Fields extends z.ZodRawShape>(
  type: Type,
  summary: string,
  fields: Fields,
) => z.object({ type: z.literal(type), ...fields }).describe(summary);

const fromClient = <const Type extends string, Fields extends z.ZodRawShape>(
  type: Type,
  summary: string,
  fields: Fields,
) => z.strictObject({ type: z.literal(type), ...fields }).describe(summary);

export const SERVER_MESSAGES = [
  fromServer('hello', 'The first message of every connection.', {
    version: z.number(),
    simulated: z.boolean(),
    mayChange: z.boolean().describe('Whether this connection may send commands.'),
    features: z.array(FeatureDescription),
  }),
  fromServer('features', 'The list of features has changed.', { features: z.array(FeatureDescription) }),
  fromServer('frame', 'The subscribed values at one instant.', { time, values: z.record(z.string(), FeatureValue) }),
  fromServer('event', 'A subscribed event, such as a hit, as soon as it happens.', {
    time,
    path: z.string(),
    value: EventValue,
  }),
  fromServer('mappings', 'The live input and output of each mapping, ten times a second.', {
    scene: z.string().nullable(),
    mappings: z.array(MappingReport),
  }),
  fromServer('midi', 'A message that was sent to a MIDI output.', { output: z.string(), bytes: z.array(z.number()) }),
  fromServer('curve', "A pair's cross-covariance, ten times a second.", {
    time,
    pair: z.string(),
    stepMs: z.number(),
    lag: z.number().nullable(),
    values: z.array(z.number()).describe('A value for each `stepMs` of lag, with no lag in the middle.'),
  }),
  fromServer('error', "A client's message could not be carried out. The connection stays open.", {
    message: z.string(),
  }),
] as const;

export const CLIENT_MESSAGES = [
  fromClient('subscribe', 'Asks for frames and events. It replaces the subscription before.', {
    paths: z.array(path).max(MAX_PATHS).describe('In a path, `*` stands for one segment and `**` for any number.'),
    rate: z.number().positive().max(1000).default(30).describe('The most frames a second.'),
  }),
  fromClient('watch', 'Asks for reports on the show. It replaces the `watch` before.', {
    mappings: z.boolean().default(false),
    midi: z.boolean().default(false),
    pair: path.optional().describe('The pair whose `curve` to send, such as `/pair/ana/ben`.'),
  }),
  ...COMMANDS,
] as const;

export const ServerMessage = z.discriminatedUnion('type', SERVER_MESSAGES);
export type ServerMessage = z.infer<typeof ServerMessage>;
export type ServerMessageOf<Type extends ServerMessage['type']> = Extract<ServerMessage, { type: Type }>;

export const ClientMessage = z.discriminatedUnion('type', CLIENT_MESSAGES);
/** A message as a client writes it. */
export type ClientMessage = z.input<typeof ClientMessage>;
/** A client's message with its defaults filled in. */
export type ReceivedMessage<Type extends ClientMessage['type']> = Extract<
  z.output<typeof ClientMessage>,
  { type: Type }
>;
