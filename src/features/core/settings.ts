import { z } from 'zod';
import type { Hertz, Milliseconds } from '../../base/units.ts';

export const nameSchema = z.string().min(1).max(64);

export const rateSchema = z.number().min(10).max(1000).default(100).describe('Frames a second');

/** The keys of the config's `features` that say how sensors are aligned. The others belong to modules. */
export const ALIGNMENT_SETTINGS = {
  // The default bridges one or two lost WAX3 bursts.
  maxGapMs: z.number().min(0).max(2000).default(340).describe("The longest gap in a sensor's samples that is bridged"),
  maxWaitMs: z
    .number()
    .min(0)
    .max(5000)
    .default(400)
    .describe('How long features that compare dancers wait for a late sensor'),
  offlineMs: z.number().min(100).max(60_000).default(1000).describe('A sensor that is silent for this long is offline'),
};

export interface CoreSettings {
  rate: Hertz;
  maxWaitMs: Milliseconds;
  offlineMs: Milliseconds;
}

/** Dancer, then limb, to a sensor's id. An id may be written as a number, as WAX sensors are labelled with one. */
export const dancersSchema = z.record(
  nameSchema,
  z.record(nameSchema, z.union([z.string().min(1), z.int().transform(String)])),
);

export type DancersConfig = z.output<typeof dancersSchema>;

/** A length of time as a whole number of frames. */
export const framesIn = (ms: Milliseconds, rate: Hertz, least = 1): number =>
  Math.max(least, Math.round((ms * rate) / 1000));
