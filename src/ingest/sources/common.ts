import { z } from 'zod';

/** The config keys that every source accepts. */
export const commonKeys = {
  prefix: z
    .string()
    .max(32)
    .optional()
    .describe("Put before every sensor's id, to keep apart two sources that use the same ones"),
  latencyMs: z
    .number()
    .min(0)
    .max(5000)
    .optional()
    .describe('A known, fixed delay to take off the times of its samples'),
  bufferMs: z
    .number()
    .min(0)
    .max(1000)
    .optional()
    .describe('Plays each sample this long after its own time, so that rhythm stays even over Wi-Fi'),
};
