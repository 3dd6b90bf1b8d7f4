// The replies of the routes with which a show is built: its config, its files, its takes, and the computer's devices.
import { z } from 'zod';
import { DEVICE_KINDS, EXPORT_KINDS } from './constants.ts';
import { ConfigReport } from './status.ts';

export const Ok = z.object({ ok: z.literal(true) });
export type Ok = z.infer<typeof Ok>;

export const Refusal = z.object({ error: z.string().describe('What is wrong, and how to fix it.') });
export type Refusal = z.infer<typeof Refusal>;

export const ConfigText = ConfigReport.extend({ text: z.string() });
export type ConfigText = z.infer<typeof ConfigText>;

export const PhoneLink = z.object({
  kind: z
    .enum(['page', 'comote', 'push'])
    .describe("Tutti's own page, CoMote's set-up (to which `&id=` may be added), or a URL for Sensor Logger's push."),
  address: z.string().describe('The network address of this computer that the URL uses.'),
  url: z.string(),
});
export type PhoneLink = z.infer<typeof PhoneLink>;

export const TabletReport = z.object({
  open: z.boolean().describe('Whether the port for tablets has been opened.'),
  networks: z.array(z.string()).describe("This computer's addresses, with the Wi-Fi's first."),
  links: z
    .array(z.object({ address: z.string(), url: z.string() }))
    .describe('The URLs of the Perform view, with the token. Empty unless a tablet can reach Tutti.'),
  problem: z.string().optional(),
});
export type TabletReport = z.infer<typeof TabletReport>;

export const StorageReport = z.object({
  freeMegabytes: z.number().nullable().describe("The free space on the disk of the show's folder, if it is known."),
  missingFiles: z.array(z.string()).describe('The files that the config names and that are not there.'),
});
export type StorageReport = z.infer<typeof StorageReport>;

export const ShowFile = z.object({
  file: z.string(),
  modified: z.number().describe('When it was last written, in ms since 1970.'),
});
export type ShowFile = z.infer<typeof ShowFile>;

export const ShowList = z.object({
  folder: z.string().describe("The name of the show's folder."),
  shows: z.array(ShowFile).describe('The newest first.'),
});
export type ShowList = z.infer<typeof ShowList>;

export const Marker = z.object({ time: z.number().describe('Seconds into its take.'), name: z.string() });
export type Marker = z.infer<typeof Marker>;

export const TakeFile = ShowFile.extend({ bytes: z.number(), markers: z.array(Marker) });
export type TakeFile = z.infer<typeof TakeFile>;

const AudioFile = ShowFile.extend({ bytes: z.number() });

export const AudioFileList = z.object({ sounds: z.array(AudioFile), soundfonts: z.array(AudioFile) });
export type AudioFileList = z.infer<typeof AudioFileList>;

export const ImportedAudio = z.object({
  file: z.string().describe('Its path for the config, such as `sounds/cello.wav`.'),
  kind: z.enum(['sound', 'soundfont']),
  seconds: z.number().nullable().describe('The length of a sound.'),
});
export type ImportedAudio = z.infer<typeof ImportedAudio>;

export const ExportJob = z.object({
  id: z.number(),
  file: z.string(),
  product: z.enum(EXPORT_KINDS),
  state: z.enum(['waiting', 'working', 'done', 'failed']),
  progress: z.number().describe('From 0 to 1.'),
  problem: z.string().optional(),
});
export type ExportJob = z.infer<typeof ExportJob>;

export const TakeList = z.object({
  takes: z.array(TakeFile).describe('The newest first.'),
  playing: z.string().nullable().describe('The take that is playing in place of the sensors.'),
  makings: z.array(ExportJob).describe('The latest exports.'),
});
export type TakeList = z.infer<typeof TakeList>;

export const TakeOverview = z.object({
  duration: z.number(),
  dancers: z
    .array(z.object({ name: z.string(), levels: z.array(z.number()) }))
    .describe('How much each dancer moved, from 0 to 1, at even intervals over the take.'),
  scenes: z
    .array(z.object({ name: z.string(), from: z.number(), to: z.number() }))
    .describe('The scenes that were recorded in it, in order. Times are in seconds.'),
  holds: z.array(z.object({ from: z.number(), to: z.number() })).describe('When the show was held.'),
});
export type TakeOverview = z.infer<typeof TakeOverview>;

export const FoundDevice = z.object({
  name: z.string(),
  note: z.string().optional(),
  config: z
    .looseObject({ type: z.string() })
    .optional()
    .describe('The source or output that would use it, if Tutti has one.'),
});
export type FoundDevice = z.infer<typeof FoundDevice>;

export const DeviceLists = z.partialRecord(
  z.enum(DEVICE_KINDS),
  z.object({ found: z.array(FoundDevice), problem: z.string().optional() }),
);
export type DeviceLists = z.infer<typeof DeviceLists>;

const vector = z.tuple([z.number(), z.number(), z.number()]);

export const CalibrationReport = z
  .object({ offset: vector, slope: vector, gyroOffset: vector })
  .partial()
  .describe("A sensor's entry in the config's `calibration`.");
export type CalibrationReport = z.infer<typeof CalibrationReport>;

export const SentMessage = z
  .object({
    address: z.string(),
    value: z.union([z.number(), z.string(), z.array(z.union([z.number(), z.string()]))]),
  })
  .describe('The newest message to one address of an output.');
export type SentMessage = z.infer<typeof SentMessage>;
