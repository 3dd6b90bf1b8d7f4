// Features and mappings, as they are reported while a show runs.
import { z } from 'zod';

export const FeatureDescription = z.object({
  path: z.string(),
  unit: z.string(),
  range: z.tuple([z.number(), z.number()]).readonly().describe('The usual lowest and highest value.'),
  kind: z.enum(['number', 'event', 'name']).describe('Numbers and names come in frames, and events as they happen.'),
  description: z.string(),
});
export type FeatureDescription = z.infer<typeof FeatureDescription>;

export const EventValue = z.union([z.number(), z.string(), z.array(z.union([z.number(), z.string()]))]);
export type EventValue = z.infer<typeof EventValue>;

export const FeatureValue = EventValue.nullable().describe('Null while the feature has no value.');
export type FeatureValue = z.infer<typeof FeatureValue>;

export const InstanceReport = z.object({
  key: z.string(),
  input: z.union([z.number(), z.string()]).nullable(),
  value: z.number().nullable(),
  range: z.tuple([z.number(), z.number()]).describe('The input range, as configured or learnt.'),
  open: z.boolean().describe('Whether its gate is open.'),
  fired: z.number().describe('How often it has been triggered.'),
  when: z.array(z.number().nullable()).optional().describe('The input of each of its conditions.'),
});
export type InstanceReport = z.infer<typeof InstanceReport>;

export const MappingReport = z.object({
  id: z.string().describe('Its place in the config, such as `mappings/0` or `scenes/finale/2`.'),
  name: z.string().optional(),
  scene: z.string().optional(),
  playing: z.boolean(),
  mute: z.boolean(),
  solo: z.boolean(),
  freeze: z.boolean(),
  instances: z.array(InstanceReport).describe('Only the first 32 are listed.'),
});
export type MappingReport = z.infer<typeof MappingReport>;
