import { z } from 'zod';
import { dancersSchema, featuresSchema } from '../features/schema.ts';
import { calibrationSchema } from '../ingest/calibration.ts';
import { sourceSchema } from '../ingest/schema.ts';
import { mappingSchema, outputSchema } from '../mapping/schema.ts';

const name = z.string().min(1).max(64);

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1),
  sources: z.record(name, sourceSchema).default({}),
  dancers: dancersSchema.default({}),
  calibration: calibrationSchema.default({}),
  features: featuresSchema.prefault({}),
  outputs: z.record(name, outputSchema).default({}),
  mappings: z.array(mappingSchema).default([]),
});

/** A config with every default filled in. */
export type Config = z.output<typeof configSchema>;
/** A config as it is written. */
export type ConfigInput = z.input<typeof configSchema>;
