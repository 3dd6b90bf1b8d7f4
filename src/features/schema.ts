import { z } from 'zod';

const activity = z.strictObject({
  windowMs: z.number().min(20).max(10_000).default(200),
  medianMs: z.number().min(0).max(10_000).default(200),
});

const lag = z.strictObject({
  method: z.enum(['window']).default('window'),
  /** Also the longest lag that can be found. */
  windowMs: z.number().min(100).max(10_000).default(1280),
  stepMs: z.number().min(1).max(10_000).default(100),
  threshold: z.number().min(0).max(1).default(0.25),
});

export const featuresSchema = z.strictObject({
  /** Frames per second. */
  rate: z.number().min(10).max(1000).default(100),
  activity: activity.prefault({}),
  lag: lag.prefault({}),
  /** The longest gap in a sensor's samples that is bridged. The default spans one lost WAX3 burst, and two. */
  maxGapMs: z.number().min(0).max(2000).default(340),
  /** The longest that features which compare dancers wait for a late sensor. */
  maxWaitMs: z.number().min(0).max(5000).default(400),
  /** A sensor that is silent for this long is offline. */
  offlineMs: z.number().min(100).max(60_000).default(1000),
});

const name = z.string().min(1).max(64);

/** Dancer, then limb, to a sensor's id. Ids are text, but a WAX's is a number to its owner. */
export const dancersSchema = z.record(name, z.record(name, z.union([z.string().min(1), z.int().transform(String)])));

export type FeaturesConfig = z.output<typeof featuresSchema>;
export type DancersConfig = z.output<typeof dancersSchema>;

/** A length of time as a whole number of frames. */
export const framesIn = (ms: number, { rate }: FeaturesConfig, least = 1): number =>
  Math.max(least, Math.round((ms * rate) / 1000));
