import { z } from 'zod';
import { AuditionReport, AuditionRequest } from './audition.ts';
import { COMMANDS, type CommandFields, type CommandName } from './commands.ts';
import { DEVICE_KINDS, EXPORT_KINDS, MAX_CONFIG_BYTES } from './constants.ts';
import { FeatureDescription, MappingReport } from './features.ts';
import * as replies from './replies.ts';
import type { Route } from './route.ts';
import { ConfigReport, Status } from './status.ts';

const discard = z
  .boolean()
  .optional()
  .describe("Drops unsaved edits. Otherwise they are kept as a file in the show's folder.");
const { Ok } = replies;

const configBody = {
  mediaType: 'application/json',
  description: 'The text of a config, which may have comments.',
  maxBytes: MAX_CONFIG_BYTES,
};
const take = z.object({ file: z.string().describe('A file from `GET /api/takes`.') });
const exportJob = z.object({ id: z.coerce.number<number>() });
const output = z.object({ output: z.string() });
const testTarget = output.extend({
  channel: z.int().min(1).max(16).default(1),
  cc: z.int().min(0).max(119).default(1),
  // Printable ASCII, without the characters that OSC reserves: space # * , / ? [ ] { }
  address: z
    .string()
    .max(256)
    .regex(/^(\/[!"$-)+\-.0->@-Z\\^-z|~]+)+$/, 'expected an address such as "/mix/gain".')
    .default('/test'),
});

/** Every HTTP route but the commands'. The server gives each a handler by `api.handle`. */
export const ROUTES = {
  'GET /api/status': { summary: 'Sources, sensors, outputs, the scene and counters.', isPublic: true, reply: Status },
  'GET /api/features': {
    summary: 'Every feature of the present cast.',
    isPublic: true,
    reply: z.array(FeatureDescription),
  },
  'GET /api/mappings': {
    summary: "Each mapping's switches, and its live input and output.",
    isPublic: true,
    reply: z.array(MappingReport),
  },
  'GET /client.js': {
    summary: 'The client, as an ES module for a plain page.',
    isPublic: true,
    reply: 'text/javascript',
  },
  'GET /api/openapi.json': {
    summary: 'The OpenAPI document of these routes.',
    isPublic: true,
    reply: z.looseObject({}),
  },
  'GET /api/asyncapi.json': {
    summary: 'The AsyncAPI document of the WebSocket.',
    isPublic: true,
    reply: z.looseObject({}),
  },
  'GET /api/phones': { summary: 'The links that phones scan.', reply: z.array(replies.PhoneLink), refreshMs: 1000 },
  'POST /api/replay': {
    summary: 'Plays a recording in place of the sources.',
    fields: z.object({ name: z.string().default('take').describe('The name of the file.') }),
    body: { mediaType: 'application/octet-stream', description: 'A recording in any format, of at most 1 GB.' },
    reply: Ok,
  },

  'GET /api/config': { summary: 'The config as written, without comments.', reply: z.looseObject({}) },
  'GET /api/config/text': { summary: "The config's text and revisions.", reply: replies.ConfigText },
  'PUT /api/config': {
    summary: 'Puts a config into effect, and leaves its file as it is.',
    body: configBody,
    ifMatch: 'The `revision` that this config replaces. If another is playing by now, the reply is 409.',
    reply: ConfigReport,
  },
  'POST /api/config/check': {
    summary: 'Says what is wrong with a config, and changes nothing.',
    worksWhileLocked: true,
    body: configBody,
    reply: Ok,
  },
  'POST /api/config/save': {
    summary: 'Writes the config that is playing to its file.',
    ifMatch: 'The `savedRevision`, which is required. If the file has changed since, the reply is 409.',
    reply: ConfigReport,
  },

  'GET /api/shows': { summary: 'The shows in the folder.', reply: replies.ShowList, refreshMs: 2000 },
  'POST /api/shows/save': {
    summary: 'Writes the config that is playing to a new file, and follows that file.',
    fields: z.strictObject({ name: z.string().min(1).max(64) }),
    reply: ConfigReport,
  },
  'POST /api/shows/open': {
    summary: 'Plays another show from its beginning.',
    fields: z.strictObject({ file: z.string().describe('A file from `GET /api/shows`.'), discard }),
    reply: ConfigReport,
  },
  'POST /api/shows/new': { summary: 'Starts an empty show.', fields: z.object({ discard }), reply: ConfigReport },

  'GET /api/takes': {
    summary: "The recordings in the show's folder, with their markers and exports.",
    reply: replies.TakeList,
    refreshMs: 500,
  },
  'GET /api/takes/outline': {
    summary: "Each dancer's movement over a take.",
    fields: take,
    reply: replies.TakeOverview,
  },
  'POST /api/takes/play': { summary: 'Plays a take in place of the sources.', fields: take, reply: Ok },
  'POST /api/takes/rename': {
    summary: "Renames a take. Its markers follow it, and so do the styles and sources of the folder's shows.",
    fields: take.extend({ name: z.string().min(1).max(100).describe('The take keeps its folder and its extension.') }),
    reply: z.object({ file: z.string() }),
  },
  'POST /api/takes/delete': {
    summary: 'Deletes a take and its markers for good. If a show uses it, the reply is 409.',
    fields: take.extend({ force: z.boolean().default(false).describe('Deletes it even if a show uses it.') }),
    reply: Ok,
  },
  'POST /api/takes/unmark': {
    summary: 'Removes a marker.',
    fields: take.extend({ time: z.number(), name: z.string() }),
    reply: Ok,
  },
  'POST /api/takes/make': {
    summary: 'Starts an export of a take. The last 8 are kept.',
    fields: take.extend({ product: z.enum(EXPORT_KINDS) }),
    reply: z.object({ id: z.number() }),
  },
  'POST /api/takes/cancel': { summary: 'Cancels an export.', worksWhileLocked: true, fields: exportJob, reply: Ok },
  'GET /api/takes/made': { summary: 'Downloads an export.', fields: exportJob, reply: 'application/octet-stream' },

  'GET /api/storage': {
    summary: 'Free disk space, and the files that the show is missing.',
    reply: replies.StorageReport,
    refreshMs: 2000,
  },
  'GET /api/tablet': { summary: 'The links that a tablet scans.', reply: replies.TabletReport, refreshMs: 1000 },
  'POST /api/tablet': {
    summary: 'Opens a second port, on the network, for a tablet. Or closes it.',
    worksWhileLocked: true,
    fields: z.strictObject({
      on: z.boolean().default(true),
      host: z
        .union([z.ipv4(), z.ipv6()])
        .optional()
        .describe("One of this computer's addresses. By default the Wi-Fi's."),
      port: z.int().min(0).max(65535).optional().describe('By default 8441, or a free one if that is in use.'),
    }),
    reply: replies.TabletReport,
  },
  'GET /api/audio/files': {
    summary: "The audio files and SoundFonts in the show's folder and in its `sounds` folder.",
    reply: replies.AudioFileList,
    refreshMs: 2000,
  },
  'POST /api/audio/files': {
    summary: 'Copies a file into the `sounds` folder. Another file of that name is never overwritten.',
    fields: z.object({ name: z.string().max(1024).describe('The name of the file, with its extension.') }),
    body: { mediaType: 'application/octet-stream', description: 'An audio file or a SoundFont, of at most 1 GB.' },
    reply: replies.ImportedAudio,
  },
  'GET /api/audio/decoded': {
    summary: "A decoded file or preset, for Tutti's own page. Its format may change.",
    fields: z.object({ key: z.string().max(2048) }),
    reply: 'application/octet-stream',
  },

  'GET /api/devices': {
    summary: 'What is plugged in. Bluetooth is scanned only if it is named.',
    fields: z.object({
      kinds: z
        .string()
        .default('serial,usb,midi,midiInput')
        .describe(`Any of ${DEVICE_KINDS.join(', ')}, separated by commas.`)
        .transform((list) => [...new Set(list.split(','))].sort())
        .pipe(z.array(z.enum(DEVICE_KINDS))),
    }),
    reply: replies.DeviceLists,
    refreshMs: 1500,
  },
  'POST /api/calibrate': {
    summary: 'Computes a calibration from a sensor at rest on each of its six sides.',
    fields: z.strictObject({
      sensor: z.string().max(64),
      sides: z
        .array(z.array(z.array(z.number().nullable()).length(7)).max(120))
        .max(6)
        .describe('For each side, rows of `[time, ax, ay, az, gx, gy, gz]`.'),
    }),
    reply: replies.CalibrationReport,
  },
  'GET /api/outputs/latest': {
    summary: 'The newest message to each of 12 addresses, collected since the first request.',
    fields: output,
    reply: z.array(replies.SentMessage),
    refreshMs: 300,
  },
  'POST /api/audition': {
    summary: 'Plays an instrument for 30 s without adding it to the show.',
    fields: AuditionRequest,
    reply: AuditionReport,
  },
  'POST /api/audition/stop': { summary: 'Stops the instrument that is being tried.', reply: Ok },
  'POST /api/outputs/test': {
    summary: 'Sends middle C on a channel, or 1 to an address.',
    fields: testTarget,
    reply: Ok,
  },
  'POST /api/outputs/sweep': {
    summary: 'Sweeps a controller or an address for 3 s, while no mapping plays on the output.',
    fields: testTarget,
    reply: Ok,
  },
} as const satisfies Record<string, Route>;

/** The route of each command, which has the command's fields without its `type`. */
export const commandRoutes = (): [type: CommandName, route: Route][] =>
  COMMANDS.map(({ shape: { type, ...fields }, description = '' }) => [
    type.value,
    { summary: description, fields: z.strictObject(fields), reply: Ok, worksWhileLocked: true },
  ]);

type Routes = typeof ROUTES;
type CommandRouteName = `POST /api/${CommandName}`;
type NoFields = Record<string, never>;

/** A route's method and path, such as `GET /api/status`. */
export type RouteName = keyof Routes | CommandRouteName;
export type WatchableRouteName = {
  [Name in keyof Routes]: Routes[Name] extends { refreshMs: number } ? Name : never;
}[keyof Routes];

/** What the sender of a request gives. */
export type FieldsOf<Name extends RouteName> = Name extends keyof Routes
  ? Routes[Name] extends { fields: infer Fields }
    ? z.input<Fields>
    : NoFields
  : Name extends `POST /api/${infer Type extends CommandName}`
    ? CommandFields<Type>
    : never;

/** A request's fields as its handler gets them, with their defaults filled in. */
export type ParsedFieldsOf<Name extends keyof Routes> = Routes[Name] extends { fields: infer Fields }
  ? z.output<Fields>
  : NoFields;

/** A route's JSON reply. It is `never` for a route that replies with a file. */
export type ReplyOf<Name extends RouteName> = Name extends keyof Routes
  ? Routes[Name]['reply'] extends z.ZodType<infer Reply>
    ? Reply
    : never
  : replies.Ok;
