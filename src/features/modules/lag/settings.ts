import { z } from 'zod';
import { nameSchema } from '../../core/settings.ts';
import type { Settings } from '../../module.ts';

export const LAG_SETTINGS = {
  lag: z
    .strictObject({
      method: z.enum(['tracked', 'window']).default('tracked'),
      windowMs: z
        .number()
        .min(100)
        .max(10_000)
        .default(1280)
        .describe('For "window": also the longest lag that can be found'),
      maxMs: z.number().min(100).max(5000).default(1000).describe('For "tracked": the longest lag that can be found'),
      memoryMs: z.number().min(200).max(10_000).default(850).describe('For "tracked": longer is surer, and slower'),
      stepMs: z.number().min(1).max(10_000).default(100),
      threshold: z.number().min(0).max(1).default(0.25).describe('The least similarity at which a lag is reported'),
      allPairsUpTo: z.int().min(2).max(128).default(64).describe('A larger cast is compared with references only'),
      references: z.array(nameSchema).max(16).default([]).describe('The dancers who always serve as references'),
    })
    .prefault({}),
};

export type LagSettings = Settings<typeof LAG_SETTINGS>;
