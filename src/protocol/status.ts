// The status of a running show. `statusOf` in show/status.ts fills it in.
import { z } from 'zod';
import { AuditionReport } from './audition.ts';

const problem = z.string().optional().describe('What is wrong, and how to fix it.');

const charge = z.number().nullable().describe("A phone's battery level, from 0 to 1, if its browser tells it.");

export const ConfigReport = z.object({
  file: z.string().nullable(),
  revision: z.string().describe('The revision of the text that is playing.'),
  savedRevision: z.string().describe("The revision of the file's last valid text. It differs while edits are unsaved."),
  problem: z.string().optional().describe('Why the file cannot be loaded, if it is broken or missing.'),
});
export type ConfigReport = z.infer<typeof ConfigReport>;

export const PlaybackReport = z.object({
  paused: z.boolean(),
  position: z.number().describe('In seconds.'),
  duration: z.number().nullable().describe('In seconds. Null until the recording has been read through.'),
  span: z.tuple([z.number(), z.number()]).readonly().optional().describe('The start and end of the looped part.'),
});
export type PlaybackReport = z.infer<typeof PlaybackReport>;

export const UnknownAddress = z.object({
  address: z.string(),
  from: z.string(),
  arguments: z.number(),
  values: z
    .array(z.union([z.number(), z.string()]).nullable())
    .optional()
    .describe('Its latest arguments.'),
  count: z.number(),
});
export type UnknownAddress = z.infer<typeof UnknownAddress>;

export const SourceReport = z.object({
  name: z.string(),
  type: z.string(),
  simulated: z.boolean(),
  state: z.enum(['waiting', 'running', 'ended', 'failed']),
  problem,
  format: z.string().optional(),
  skipped: z.number().describe('Packets or lines that could not be used.'),
  suggestedBufferMs: z
    .number()
    .nullable()
    .describe("The `bufferMs` that would steady its dancers' rhythm. 0 if none is needed, and null if not yet known."),
  playback: PlaybackReport.optional(),
  unknown: z.array(UnknownAddress).optional().describe('OSC addresses that were received and not understood.'),
});
export type SourceReport = z.infer<typeof SourceReport>;

export const SensorReport = z.object({
  id: z.string(),
  path: z.string().describe('The path of its features, such as `/sensor/7`.'),
  source: z.string(),
  simulated: z.boolean(),
  dancer: z.string(),
  dancerPath: z.string().describe("The path of its dancer's features."),
  limb: z.string(),
  online: z.boolean(),
  rate: z.number().nullable().describe('Its recent rate, in samples a second.'),
  loss: z.number().describe('The share of its samples lost, from 0 to 1: over ten seconds if live, or a whole take.'),
  age: z.number().describe('Seconds since its last sample arrived.'),
  jitterMs: z
    .number()
    .nullable()
    .describe('How much later than the quickest its slow samples arrive, over the last 30 s. Null unless it is live.'),
  samples: z.number(),
  lost: z.number(),
  duplicates: z.number(),
  clock: z.enum(['device', 'arrival']).describe('Where its timestamps come from. Lags are less accurate by arrival.'),
  gravity: z.boolean().describe('Whether its acceleration includes gravity.'),
  battery: z.number().nullable().describe('Volts.'),
  charge,
});
export type SensorReport = z.infer<typeof SensorReport>;

export const OutputReport = z.object({
  name: z.string(),
  type: z.string(),
  state: z.enum(['waiting', 'open']),
  target: z.string(),
  problem,
  sent: z.number(),
});
export type OutputReport = z.infer<typeof OutputReport>;

export const RecordingReport = z.object({
  file: z.string(),
  state: z.enum(['recording', 'stopped', 'failed']),
  seconds: z.number(),
  problem,
});
export type RecordingReport = z.infer<typeof RecordingReport>;

export const ExampleReport = z.object({
  dancers: z.array(z.string()).describe('The dancers who were learnt from. Empty if the example could not be used.'),
  seconds: z.number().describe('Their total time.'),
  problem,
});
export type ExampleReport = z.infer<typeof ExampleReport>;

export const StyleReport = z.object({
  name: z.string(),
  segment: z.string().describe('Its name as it is spelt in feature paths.'),
  problems: z.array(z.string()).describe('Problems with the style as a whole, such as being too similar to another.'),
  examples: z.array(ExampleReport).describe('In the order of the config.'),
});
export type StyleReport = z.infer<typeof StyleReport>;

export const WaitingReport = z.object({
  id: z.string().describe('Names this device in `admit`, `dismiss` and `flash`.'),
  dancer: z.string(),
  limb: z.string(),
  source: z.string(),
  state: z
    .enum(['spare', 'newcomer', 'dismissed'])
    .describe('A spare waits behind another device with its role, and a newcomer outside a closed cast.'),
  charge,
});
export type WaitingReport = z.infer<typeof WaitingReport>;

export const CastReport = z.object({
  closed: z.boolean().describe('Whether new devices wait until they are admitted.'),
  roles: z
    .array(z.object({ name: z.string(), path: z.string(), online: z.boolean() }))
    .describe('The dancers that the config names, in its order.'),
  waiting: z.array(WaitingReport).describe('The devices that are sending, and do not play.'),
});
export type CastReport = z.infer<typeof CastReport>;
export const AudioReport = z.object({
  needed: z.boolean().describe('Whether the show has an `audio` output.'),
  playing: z.boolean().describe('Whether a page is playing the sound.'),
  loading: z.boolean().describe('Whether files or presets are still being decoded, or loaded into that page.'),
  page: z.string().nullable().describe('The page that plays, such as "Chrome on a Mac".'),
  device: z.string().nullable().describe("Its audio device. Null for the system's default."),
  volume: z.number().describe('The master volume, from 0 to 1.'),
  problems: z.array(z.string()).describe('The files that cannot be played, each with its line in the config.'),
  notices: z.array(z.string()).describe('Other reasons why something is not heard, in whole sentences.'),
  track: z
    .object({ file: z.string(), position: z.number(), duration: z.number().nullable() })
    .nullable()
    .describe("The present scene's backing track. Times are in seconds."),
});
export type AudioReport = z.infer<typeof AudioReport>;

export const Status = z.object({
  simulated: z.boolean().describe('Whether any source is the simulated ensemble.'),
  time: z.number().nullable().describe('Seconds since the first sample, at the latest frame.'),
  sources: z.array(SourceReport),
  sensors: z.array(SensorReport),
  missing: z.array(z.string()).describe('The roles that have no sensor online.'),
  cast: CastReport,
  outputs: z.array(OutputReport),
  audio: AudioReport,
  config: ConfigReport,
  resumed: z.string().optional().describe('After a crash: what has been restored, in a sentence or two.'),
  warnings: z.array(z.string()).optional().describe('Notices for the operator, in whole sentences.'),
  scene: z.string().nullable(),
  scenes: z.array(z.string()),
  nextScene: z.string().nullable().describe('The scene that `go` would play. Null at the last one.'),
  note: z.string().nullable().describe("The present scene's note for the operator."),
  nextNote: z.string().nullable().describe("The next scene's note."),
  fade: z.number().nullable().describe('During a fade: how far the present scene has come in, from 0 to 1.'),
  sceneSeconds: z.number().describe('Whole seconds since the present scene began.'),
  locked: z.boolean().describe('Whether the show is locked, so that no request can edit it or play a take.'),
  held: z.boolean().describe('Whether the show is held, so that every mapping is silent.'),
  following: z
    .boolean()
    .nullable()
    .describe("Whether a take's cues are followed, or overridden by the operator. Null unless a take with cues plays."),
  styles: z.array(StyleReport),
  muted: z.array(z.string()).describe('The muted mappings, each by its name, or by its id if it has no name.'),
  soloed: z.array(z.string()).describe('The soloed mappings, likewise.'),
  audition: AuditionReport.nullable().describe('The instrument that is being tried, if there is one.'),
  dropped: z.boolean().describe('Whether a take or an uploaded recording plays in place of the sources.'),
  recording: RecordingReport.nullable().describe('The latest recording, if there has been one.'),
  counters: z.record(z.enum(['frames', 'samples', 'skipped', 'lost', 'duplicates', 'stalls', 'clients']), z.number()),
});
export type Status = z.infer<typeof Status>;
