import { z } from 'zod';
import type { Range } from '../../base/units.ts';
import { signalSchema } from '../signal/schema.ts';

export const FILE_KINDS = ['sample', 'loop', 'grains'] as const;
export type FileKind = (typeof FILE_KINDS)[number];

/** How a file is played: the limits of each number, and the range that a signal covers unless it has an `out`. */
export const PLAYBACK = {
  gain: { limits: [0, 4], usual: [0, 1] },
  pitch: { limits: [-48, 48], usual: [-12, 12] },
  pan: { limits: [-1, 1], usual: [-1, 1] },
  cutoff: { limits: [20, 20_000], usual: [200, 12_000] },
  position: { limits: [0, 1], usual: [0, 1] },
} as const satisfies Record<string, { limits: Range; usual: Range }>;

export type PlaybackKey = keyof typeof PLAYBACK;
export const PLAYBACK_KEYS = Object.keys(PLAYBACK) as PlaybackKey[];

export const audioFile = z.string().min(1).max(1024);
export const audioFiles = z.union([audioFile, z.array(audioFile).min(1).max(256)]);

const within = (key: PlaybackKey): z.ZodNumber => z.number().min(PLAYBACK[key].limits[0]).max(PLAYBACK[key].limits[1]);
const playback = (key: PlaybackKey) => z.union([within(key), signalSchema]).optional();

/** The keys of a target that plays files on an `audio` output. */
export const fileTargetKeys = {
  sample: audioFiles.optional().describe('A file that plays at each trigger, or a list of files that take turns'),
  loop: audioFiles.optional().describe('A file that repeats. With a list, each match of * takes the next file.'),
  grains: audioFiles.optional().describe('A file that sounds as a cloud of grains, or a list as for "loop"'),
  gain: playback('gain').describe("Multiplies the file's level: 1 if not given"),
  pitch: playback('pitch').describe('In semitones'),
  pan: playback('pan').describe('From -1 (left) to 1 (right)'),
  cutoff: playback('cutoff').describe('The frequency of a low-pass filter, in Hz'),
  position: playback('position').describe('Where in the file the grains are taken, from 0 to 1'),
};

export const trackSchema = z
  .strictObject({
    file: audioFile.describe('Such as "sounds/act1.flac"'),
    bpm: z
      .number()
      .min(20)
      .max(400)
      .optional()
      .describe('Its tempo. With this, it drives /music/* as a MIDI clock does.'),
    offsetMs: z.number().min(-60_000).max(3_600_000).optional().describe('The time of its first beat in the file'),
    gain: within('gain').optional().describe("Multiplies the file's level: 1 if not given"),
    output: z.string().optional().describe('One of "outputs": the first of type "audio" if not given'),
  })
  .meta({ id: 'track' });

export type TrackConfig = z.output<typeof trackSchema>;
