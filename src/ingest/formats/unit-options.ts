import { z } from 'zod';

/** The options that give units. Both a source and a described OSC sender accept them. */
export const unitOptionsShape = {
  accelUnit: z
    .enum(['g', 'm/s2', 'mg'])
    .optional()
    .describe('the unit of acceleration, where the input does not say or is wrong'),
  gyroUnit: z.enum(['deg/s', 'rad/s', 'deg/ms', 'mdeg/s']).optional().describe('the same for rotation'),
  timeUnit: z.enum(['s', 'ms', 'us', 'ns']).optional().describe('the same for time'),
  accelCounts: z.number().positive().optional().describe('for raw readings: the counts in 1 g'),
  gyroCounts: z.number().positive().optional().describe('for raw readings: the counts in 1 deg/s'),
};
