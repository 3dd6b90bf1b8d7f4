// The messages of the WebSocket, in both directions.
import { z } from 'zod';
import { COMMANDS } from './commands.ts';
import { HISTORY_SECONDS, MAX_PATHS } from './constants.ts';
import { EventValue, FeatureDescription, FeatureValue, MappingReport } from './features.ts';
import { Status } from './status.ts';

const path = z.string().max(256);
const time = z.number().describe('Seconds since the first sample.');
const subscriptionId = z.union([z.number(), z.string().max(64)]).optional();
const id = subscriptionId.describe('The `id` of the subscription that this belongs to, if it has one.');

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
  fromServer('frame', 'The subscribed values at one instant.', {
    id,
    time,
    values: z.record(z.string(), FeatureValue),
  }),
  fromServer('event', 'A subscribed event, such as a hit, as soon as it happens.', {
    id,
    time,
    path: z.string(),
    value: EventValue,
  }),
  fromServer('history', 'The recent values of a subscription that asked for them, before its first frame.', {
    id,
    times: z.array(time).describe('Ten a second, the oldest first.'),
    values: z
      .record(z.string(), z.array(FeatureValue))
      .describe('A value for each time. For an event it is the highest since the time before, or null.'),
  }),
  fromServer('status', 'The status, when it is first watched and whenever it has changed.', { status: Status }),
  fromServer('reply', "A watched route's reply, when it is first watched and whenever it has changed.", {
    url: z.string(),
    body: z.unknown().optional().describe('What a GET of that URL returns.'),
    error: z.string().optional().describe('Why there is no body.'),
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
  fromServer('pong', 'The answer to a `ping`. It follows any change to a watched status.', {}),
  fromServer('error', "A client's message could not be carried out. The connection stays open.", {
    id,
    message: z.string(),
  }),
] as const;

export const CLIENT_MESSAGES = [
  fromClient('subscribe', 'Asks for frames and events. It replaces the subscription with the same `id`.', {
    id: subscriptionId.describe('Lets several subscriptions share a connection. One with no paths is ended.'),
    paths: z.array(path).max(MAX_PATHS).describe('In a path, `*` stands for one segment and `**` for any number.'),
    rate: z.number().positive().max(1000).default(30).describe('The most frames a second.'),
    history: z
      .number()
      .min(0)
      .optional()
      .describe(`Seconds of the past to send first. At most ${HISTORY_SECONDS} are kept.`),
  }),
  fromClient('watch', 'Asks for reports on the show. It replaces the `watch` before.', {
    status: z.boolean().default(false),
    routes: z
      .array(z.string().max(1024))
      .max(32)
      .default([])
      .describe('URLs of GET routes that can be watched, such as `/api/takes`.'),
    mappings: z.boolean().default(false),
    midi: z.boolean().default(false),
    pair: path.optional().describe('The pair whose `curve` to send, such as `/pair/ana/ben`.'),
  }),
  fromClient('ping', 'Asks for a `pong`, to check that the server is still there.', {}),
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
