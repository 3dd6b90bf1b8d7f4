import { z } from 'zod';
import { orderedEntries } from '../base/key-order.ts';
import { fileTargetKeys, trackSchema } from './audio/schema.ts';
import { noteName } from './pitch.ts';
import { sceneMappings, sceneMappingsPath } from './scenes/forms.ts';
import { constantArguments, cueKeys, oscTypes } from './scenes/schema.ts';
import { conditionSchema, signalKeys, signalSchema, thresholdKeys } from './signal/schema.ts';

/** The ranges of the numbers in a target. */
export const PARAMETERS = {
  channel: [1, 16],
  cc: [0, 119],
  note: [0, 127],
  velocity: [1, 127],
  durationMs: [1, 60_000],
  stepMs: [10, 10_000],
  program: [1, 128],
} as const;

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
  velocity: parameter('velocity'),
  durationMs: parameter('durationMs', z.number()).describe('Without it, a note lasts while its gate is open'),
  stepMs: parameter('stepMs', z.number()).describe('Between the notes of a phrase'),
  quantize: z
    .number()
    .min(0.0625)
    .max(16)
    .optional()
    .describe("Waits for this division of the beat, such as 0.5: a MIDI clock's beat, or else the dancers'"),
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

const mappingSchema = z
  .strictObject({
    name: name.optional().describe('For mute and solo. Several mappings may share one.'),
    ...signalKeys,
    only: z.enum(['odd', 'even']).optional().describe("Takes every other one of a wildcard's matches"),
    ...thresholdKeys,
    on: z
      .enum(['update', 'change'])
      .optional()
      .describe('Acts whenever the feature is updated, or only when the shaped value changes'),
    when: z
      .union([conditionSchema, z.array(conditionSchema).max(16)])
      .optional()
      .describe('Acts only while this holds, or all of these'),
    minIntervalMs: z.number().min(0).max(3_600_000).optional(),
    probability: z.union([z.number().min(0).max(1), signalSchema]).optional(),
    mute: z.boolean().optional(),
    solo: z.boolean().optional(),
    to: target,
  })
  .meta({ id: 'mapping' });

const mappings = z.array(mappingSchema).max(1000);

/** A scene that has settings of its own. */
const sceneObject = z.strictObject({
  ...cueKeys,
  track: trackSchema.optional().describe('A backing track, which starts with the scene'),
  mappings: mappings.default([]).describe('These play only in this scene'),
});

/** The mapping layer's part of a config. */
export const mappingSetKeys = {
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

export interface MappingEntry {
  config: MappingConfig;
  scene: string | undefined;
  /** Its position in the config, as a JSON path. */
  path: (string | number)[];
}

export const entriesOf = ({ mappings, scenes }: MappingSet): MappingEntry[] => [
  ...mappings.map((config, i) => ({ config, scene: undefined, path: ['mappings', i] })),
  ...orderedEntries(scenes).flatMap(([scene, written]) =>
    sceneMappings(written).map((config, i) => ({ config, scene, path: [...sceneMappingsPath(scene, written), i] })),
  ),
];
