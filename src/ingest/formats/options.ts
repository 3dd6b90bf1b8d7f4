import { z } from 'zod';
import type { SenderConfig } from './osc/schema.ts';
import { unitOptionsShape } from './unit-options.ts';

export const EOBS_AXES = ['XYZ', 'XY', 'XZ', 'YZ', 'X', 'Y', 'Z'] as const;

/** Facts that the data may not state itself. Each is a key of a source, and most are also flags. */
export const decodeOptionsSchema = z.strictObject({
  rate: z
    .number()
    .positive()
    .max(100_000)
    .optional()
    .describe('the sample rate, for input that does not tell the time'),
  dates: z.enum(['dmy', 'mdy']).optional().describe('whether the day or the month comes first in 01/02/2026'),
  columns: z
    .array(z.string().max(64))
    .min(1)
    .max(512)
    .optional()
    .describe('the names of the columns, where there is no header'),
  ...unitOptionsShape,
  accelSign: z
    .enum(['android', 'ios'])
    .optional()
    .describe('whether z reads 1 g face up, or -1 g as on iOS, where the input does not say or is wrong'),
  axes: z.enum(EOBS_AXES).optional().describe('e-obs: the axes that the tag recorded'),
  tag: z.int().positive().optional().describe("e-obs: the tag's number, which tells its calibration"),
  sensitivity: z.enum(['low', 'high']).optional().describe('e-obs: the setting of a tag up to 2241 (default: low)'),
  nodes: z
    .record(
      z.string().regex(/^\d+$/, 'expected the number of a node, such as "3".'),
      z.strictObject({ accelRange: z.number().positive().optional(), gyroRange: z.number().positive().optional() }),
    )
    .optional()
    .describe('Sensemble: the full scale of nodes that are not 10 g and 1200 deg/s'),
});

export interface DecodeOptions extends z.output<typeof decodeOptionsSchema> {
  senders?: SenderConfig[];
  /** e-obs: give the converter's counts, not g. */
  counts?: boolean;
  /** Sensors whose calibration converts their unit, so their values must reach it unconverted. */
  asWritten?: string[];
  /** What the files beside a table say about its maker, as lines of `key: value`. */
  metadata?: string;
  /** Xsens: the clock offsets that the synchronised files of one take share. */
  sharedClocks?: number[];
}
