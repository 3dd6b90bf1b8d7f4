import { z } from 'zod';
import { noteName, pitchClassesOf } from '../pitch.ts';

export const glob = z.string().min(1).max(256);
const amount = z.union([z.number(), noteName]);
const fraction = z.number().min(0).max(1);
const time = z.number().min(0).max(600_000);

const range = z
  .tuple([z.number(), z.number()])
  .refine(([from, to]) => from !== to, 'the two ends are the same. Give two different numbers.');

const breakpoints = z
  .array(z.tuple([fraction, fraction]))
  .min(2)
  .max(64)
  .refine(
    (points) => points.every(([x], i) => i === 0 || x >= points[i - 1][0]),
    'expected points in rising order of their first number.',
  );

const scale = z
  .union([z.string(), z.array(z.string()).max(12)])
  .refine(
    (given) => given === 'key' || given === 'chord' || pitchClassesOf(given).length > 0,
    'expected "key", "chord", a root and a scale such as "D dorian", or a list such as ["C", "Eb", "G"].',
  );

/** The keys are listed in the order in which they are applied. */
const shaping = z.strictObject({
  combine: z
    .enum(['mean', 'min', 'max', 'sum', 'product', 'difference'])
    .optional()
    .describe('Makes one value of all that "from" matches'),
  lookup: z.record(z.string(), amount).optional().describe('A number for each name; "*" stands for any other'),
  absent: z.number().optional().describe('The input to use while the feature is absent'),
  abs: z.boolean().optional().describe('Drops the sign'),
  deadZone: z.number().min(0).optional().describe('Inputs nearer to 0 than this count as 0'),
  riseMs: time.optional().describe('Smooths a rising input'),
  fallMs: time.optional().describe('Smooths a falling input; makes an envelope of an event'),
  in: z
    .union([range, z.literal('auto')])
    .optional()
    .describe('The input range: the feature\'s own if not given, and learnt if "auto"'),
  frozen: z.boolean().optional().describe('Stops "auto" learning'),
  curve: z
    .union([z.enum(['linear', 'exp', 'log', 's']), z.number().positive().max(100), breakpoints])
    .optional()
    .describe('A shape, an exponent, or points from 0 to 1'),
  steps: z.int().min(2).max(16_384).optional().describe('Rounds to this many even values'),
  out: z.tuple([amount, amount]).optional().describe("The output range: the target's if not given"),
  scale: scale
    .optional()
    .describe('Snaps a pitch to the harmony\'s "key" or "chord", or to a scale such as "D dorian"'),
});

export type Shaping = z.output<typeof shaping>;

export interface SignalConfig extends Shaping {
  from: string | (string | SignalConfig)[];
  dancers?: string[];
  places?: number;
}

export const dancerNames = z.array(z.string().min(1).max(64)).min(1).max(256).optional();

export const signalSchema: z.ZodType<SignalConfig, SignalConfig> = z
  .lazy(() => z.strictObject(signalKeys))
  .meta({ id: 'signal' });

export const numberOrSignal = ([low, high]: readonly [number, number]) =>
  z.union([z.number().min(low).max(high), signalSchema]);

export const signalKeys = {
  from: z
    .union([
      glob,
      z
        .array(z.union([glob, signalSchema]))
        .min(1)
        .max(256),
    ])
    .describe('A feature such as "/dancer/*/level", or a list of features and signals'),
  dancers: dancerNames.describe('Limits what * matches to these dancers and their sensors'),
  places: z
    .int()
    .min(1)
    .max(256)
    .optional()
    .describe('In a list, gives each * this many places, which dancers keep as others come and go. An empty one is 0.'),
  ...shaping.shape,
};

export const thresholdKeys = {
  above: z.number().optional().describe("A threshold, in the feature's own unit"),
  below: z.number().optional().describe("A threshold, in the feature's own unit"),
  hysteresis: z
    .number()
    .min(0)
    .optional()
    .describe('How far back past the threshold it must go to count as having left'),
  is: z.union([z.string(), z.number()]).optional().describe('The name or number that it must have'),
};

export const conditionSchema = z.strictObject({ ...signalKeys, ...thresholdKeys }).meta({ id: 'condition' });
export type ConditionConfig = z.output<typeof conditionSchema>;

export const conditionsSchema = z
  .union([conditionSchema, z.array(conditionSchema).max(32)])
  .optional()
  .describe('Acts only while this holds, or all of these');

/** The keys that make a signal a trigger. */
export const triggerKeys = {
  ...thresholdKeys,
  on: z
    .enum(['update', 'change'])
    .optional()
    .describe('Acts whenever the feature is updated, or only when the shaped value changes'),
  when: conditionsSchema,
  minIntervalMs: z.number().min(0).max(3_600_000).optional(),
  probability: z.union([z.number().min(0).max(1), signalSchema]).optional(),
};

export const itemsOf = ({ from }: SignalConfig): (string | SignalConfig)[] => (Array.isArray(from) ? from : [from]);

/** Every path that a signal names, at any depth. */
export const globsOf = (signal: SignalConfig): string[] =>
  itemsOf(signal).flatMap((item) => (typeof item === 'string' ? item : globsOf(item)));

/** Whether the signal produces several values, which are sent as one message. */
export const isList = ({ from, combine }: SignalConfig): boolean => Array.isArray(from) && !combine;
