import { z } from 'zod';
import { fileTargetKeys, trackSchema } from './audio/schema.ts';
import { harmonySchema } from './harmony/schema.ts';
import { instrumentSchema } from './instruments/schema.ts';
import { noteName } from './pitch.ts';
import { constantArguments, cueKeys, oscTypes } from './scenes/schema.ts';
import { numberOrSignal, signalKeys, signalSchema, triggerKeys } from './signal/schema.ts';
import { soundSchema } from './sound-schema.ts';

/** The ranges of the numbers in a target. */
export const PARAMETERS = {
  channel: [1, 16],
  cc: [0, 119],
  note: [0, 127],
  velocity: [1, 127],
  durationMs: [1, 60_000],
  stepMs: [10, 10_000],
  program: [1, 128],
  count: [-8, 8],
} as const;

/** The ranges of what a note's target sets on its channel. */
export const CHANNEL_CONTROLS = { volume: [0, 1], pan: [-1, 1], expression: [0, 1] } as const;

export type ChannelControl = keyof typeof CHANNEL_CONTROLS;
export type ParameterName = keyof typeof PARAMETERS;

const within = (name: ParameterName, number: z.ZodNumber = z.int()): z.ZodNumber =>
  number.min(PARAMETERS[name][0]).max(PARAMETERS[name][1]);
const parameter = (name: ParameterName, number?: z.ZodNumber) =>
  z.union([within(name, number), signalSchema]).optional();
const pitch = z.union([within('note'), noteName]);
const name = z.string().min(1).max(64);

const target = z.strictObject({
  output: z.string().optional().describe('One of "outputs"'),
  scene: name.optional().describe('Switches to this scene, in place of an output'),
  command: z
    .enum(['go', 'back', 'hold', 'release', 'toggleHold'])
    .optional()
    .describe('Gives this cue, in place of an output, as a pedal might'),
  address: z.string().max(256).optional().describe('Such as "/mix/{dancer}/gain"'),
  velocityAddress: z.string().max(256).optional().describe('For a note: where its velocity is sent, from 0 to 1'),
  args: z
    .array(z.union([...constantArguments, z.literal(true), signalSchema]))
    .max(64)
    .optional()
    .describe("The OSC arguments: numbers, text, signals, and true for the mapping's own value"),
  type: oscTypes,
  channel: parameter('channel').describe('From 1 to 16'),
  note: z
    .union([within('note'), noteName, z.array(pitch).min(1).max(16), z.literal(true), signalSchema])
    .optional()
    .describe("A pitch, a chord, a signal, or true for the mapping's own value"),
  phrases: z
    .array(
      z
        .array(z.union([within('note'), noteName, z.null()]))
        .min(1)
        .max(64),
    )
    .min(1)
    .max(256)
    .optional()
    .describe('Lists of pitches, of which one is drawn and played; null is a rest'),
  pattern: z
    .enum(['melody', 'bass', 'chord', 'arpeggio'])
    .optional()
    .describe('Plays notes of the harmony around "note", in this way'),
  count: parameter('count').describe(
    'How many notes a pattern plays at a trigger. An arpeggio falls if it is negative.',
  ),
  transpose: z.int().min(-48).max(48).optional().describe('In semitones'),
  spread: z.int().min(1).max(24).optional().describe("The semitones between the registers of a wildcard's instances"),
  velocity: parameter('velocity'),
  durationMs: parameter('durationMs', z.number()).describe('Without it, a note lasts while its gate is open'),
  stepMs: parameter('stepMs', z.number()).describe('Between the notes of a phrase'),
  quantize: z
    .number()
    .min(0.0625)
    .max(16)
    .optional()
    .describe("Waits for this division of the beat, such as 0.5: a MIDI clock's beat, or else the dancers'"),
  maxWaitMs: z
    .number()
    .min(0)
    .max(10_000)
    .optional()
    .describe('With "quantize": a note waits only for a sure beat, and only if the wait is no longer than this'),
  sound: soundSchema.optional(),
  volume: numberOrSignal(CHANNEL_CONTROLS.volume).optional().describe("The channel's, from 0 to 1"),
  expression: numberOrSignal(CHANNEL_CONTROLS.expression).optional().describe('A swell within the volume, from 0 to 1'),
  voices: z.int().min(1).max(128).optional().describe('The most notes at once: the oldest is ended to make room'),
  cc: parameter('cc'),
  bits: z.literal([7, 14]).optional().describe('14 also sends the controller 32 above'),
  bend: z.literal(true).optional().describe('Pitch bend, from -1 to 1'),
  pressure: z.literal(true).optional().describe('Channel pressure'),
  program: z
    .union([within('program'), z.literal(true), signalSchema])
    .optional()
    .describe("From 1 to 128, or true to follow the mapping's own value"),
  clock: z
    .literal([true, 'continuous'])
    .optional()
    .describe('MIDI clock from a tempo. A "continuous" one keeps its last tempo, and never rewinds the sequencer.'),
  ...fileTargetKeys,
});

const budget = z
  .strictObject({
    perSecond: numberOrSignal([0, 100]).describe('About how many triggers a second act, of all instances together'),
    density: numberOrSignal([0, 1]).optional().describe('Scales that: none at 0, as it is at 0.5, and threefold at 1'),
    priority: numberOrSignal([0, 1]).optional().describe("Multiplies the strength of an instance's events"),
  })
  .describe('Lets only the strongest triggers act');

const turns = z
  .strictObject({
    group: name.describe('The instances of all mappings with this group take turns'),
    players: z.int().min(1).max(64).optional().describe('How many are in a phrase at once: 2 if not given'),
    notes: z.int().min(1).max(256).optional().describe('The most triggers in a phrase: 7 if not given'),
    restMs: z.number().min(0).max(60_000).optional().describe('The rest after a phrase: 1200 if not given'),
  })
  .describe('Plays in phrases with rests between, and leaves room for others');

const mappingSchema = z
  .strictObject({
    name: name.optional().describe('For mute and solo. Several mappings may share one.'),
    ...signalKeys,
    only: z.enum(['odd', 'even']).optional().describe("Takes every other one of a wildcard's matches"),
    ...triggerKeys,
    budget: budget.optional(),
    turns: turns.optional(),
    mute: z.boolean().optional(),
    solo: z.boolean().optional(),
    to: target,
  })
  .meta({ id: 'mapping' });

const mappings = z.array(z.union([mappingSchema, instrumentSchema])).max(1000);

/** A scene that has settings of its own. */
const sceneObject = z.strictObject({
  ...cueKeys,
  track: trackSchema.optional().describe('A backing track, which starts with the scene'),
  harmony: harmonySchema.optional().describe("This scene's key and chords, in place of the show's"),
  mappings: mappings.default([]).describe('These play only in this scene'),
});

/** The mapping layer's part of a config. */
export const mappingSetKeys = {
  harmony: harmonySchema.optional().describe('The key and the chords that instruments play in'),
  mappings: mappings.default([]).describe('These play in every scene'),
  scenes: z
    .record(name, z.union([mappings, sceneObject]))
    .default({})
    .describe('Named sets of mappings, of which one plays at a time'),
  scene: name.optional().describe('The scene to begin with: the first if not given'),
  seed: z.int().min(0).max(0xffffffff).default(1).describe('For probabilities and phrases'),
};

export type TargetConfig = z.output<typeof target>;
export type MappingConfig = z.output<typeof mappingSchema>;
export type SceneSettings = Omit<z.output<typeof sceneObject>, 'mappings'>;
export type MappingSet = z.output<z.ZodObject<typeof mappingSetKeys>>;
