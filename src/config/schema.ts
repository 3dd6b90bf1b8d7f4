import { z } from 'zod';
import { dancersSchema, featuresSchema, stylesSchema } from '../features/schema.ts';
import { calibrationSchema } from '../ingest/calibration.ts';
import { sourceSchema } from '../ingest/sources/schema.ts';
import { outputSchema } from '../mapping/outputs/schema.ts';
import { mappingSetKeys } from '../mapping/schema.ts';
import { originsSchema } from '../net/origins.ts';
import { controlSchema, oscQuerySchema } from '../net/schema.ts';

const name = z.string().min(1).max(64);

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1),
  sources: z.record(name, sourceSchema).default({}),
  dancers: dancersSchema.default({}),
  calibration: calibrationSchema.default({}),
  features: featuresSchema.prefault({}),
  styles: stylesSchema.default({}).describe('Ways of moving, each taught by stretches of recordings'),
  outputs: z.record(name, outputSchema).default({}),
  ...mappingSetKeys,
  control: controlSchema.optional(),
  oscquery: oscQuerySchema.optional(),
  origins: originsSchema.optional(),
});

/** A config with every default filled in. */
export type Config = z.output<typeof configSchema>;
/** A config as it is written. */
export type ConfigInput = z.input<typeof configSchema>;
