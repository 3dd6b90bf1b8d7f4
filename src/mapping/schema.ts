import { z } from 'zod';

const glob = z.string().min(1).max(256);
const range = z.tuple([z.number(), z.number()]);
/** Messages a second, at most, for each address or controller. */
const rate = z.number().positive().max(1000);

const osc = z.strictObject({
  type: z.literal('osc'),
  host: z.string().min(1).default('127.0.0.1'),
  port: z.int().min(1).max(65535),
  /** Features to send under their own paths. */
  publish: z.array(glob).default([]),
  /** Every frame if not given. */
  rate: rate.optional(),
  /** Turn off for a receiver that cannot unpack bundles. */
  bundle: z.boolean().default(true),
});

export const OWN_MIDI_PORT = 'Tutti';

const midi = z.strictObject({
  type: z.literal('midi'),
  /** Part of a port's name, in any letter case. */
  port: z.string().min(1).default(OWN_MIDI_PORT),
  /** Make a port of this name for other programs to listen to. If not given, only the port "Tutti" is made. */
  virtual: z.boolean().optional(),
});

const ws = z.strictObject({ type: z.literal('ws') });

export const outputSchema = z.discriminatedUnion('type', [osc, midi, ws]);

const signalKeys = {
  from: glob,
  /** The catalogue's range if not given. */
  in: range.refine(([from, to]) => from !== to, 'the two ends are the same. Give two different numbers.').optional(),
  /** The target's range if not given. */
  out: range.optional(),
};

const signal = z.strictObject(signalKeys);

/** The ranges of the numbers in a target. */
export const PARAMETERS = {
  channel: [1, 16],
  cc: [0, 119],
  note: [0, 127],
  velocity: [1, 127],
  durationMs: [1, 60_000],
} as const;

const parameter = (name: keyof typeof PARAMETERS, number: z.ZodNumber = z.int()) =>
  z.union([number.min(PARAMETERS[name][0]).max(PARAMETERS[name][1]), signal]).optional();

const target = z.strictObject({
  output: z.string(),
  address: z.string().max(256).optional(),
  channel: parameter('channel'),
  cc: parameter('cc'),
  note: parameter('note'),
  velocity: parameter('velocity'),
  durationMs: parameter('durationMs', z.number()),
});

export const mappingSchema = z.strictObject({
  name: z.string().min(1).max(64).optional(),
  ...signalKeys,
  /** Thresholds, in the feature's own unit. */
  above: z.number().optional(),
  below: z.number().optional(),
  /** How far back past the threshold the value must go before it counts as having left. */
  hysteresis: z.number().min(0).optional(),
  to: target,
});

export type OutputConfig = z.output<typeof outputSchema>;
export type OscConfig = z.output<typeof osc>;
export type MidiConfig = z.output<typeof midi>;
export type SignalConfig = z.output<typeof signal>;
export type TargetConfig = z.output<typeof target>;
export type MappingConfig = z.output<typeof mappingSchema>;
export type ParameterName = keyof typeof PARAMETERS;
