import { z } from 'zod';
import { FORMAT_NAMES } from './formats/registry.ts';

const common = {
  /** Put before every sensor's id, to keep apart two sources that use the same ones. */
  prefix: z.string().max(32).optional(),
};

const decoding = {
  /** Detected from the first bytes if not given. */
  format: z.enum(FORMAT_NAMES).optional(),
  /** The sample rate, for input that does not tell the time. */
  rate: z.number().positive().max(100_000).optional(),
};

const speed = z.number().min(0.01).max(100).default(1);

const serial = z.strictObject({
  type: z.literal('serial'),
  path: z.string().min(1),
  /** USB and Bluetooth ports ignore it. */
  baudRate: z.int().min(50).max(12_000_000).default(115200),
  ...decoding,
  ...common,
});

const replay = z.strictObject({
  type: z.literal('replay'),
  files: z.array(z.string().min(1)).min(1),
  speed,
  loop: z.boolean().default(false),
  ...decoding,
  ...common,
});

export const simulationSchema = z.strictObject({
  type: z.literal('simulate'),
  dancers: z.int().min(1).max(250).default(5),
  seed: z.int().min(0).max(0xffffffff).default(1),
  speed,
  ...common,
});

export const sourceSchema = z.discriminatedUnion('type', [serial, replay, simulationSchema]);

export type SourceConfig = z.output<typeof sourceSchema>;
export type SerialConfig = z.output<typeof serial>;
export type ReplayConfig = z.output<typeof replay>;
export type SimulationConfig = z.output<typeof simulationSchema>;
