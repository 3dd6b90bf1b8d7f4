import { z } from 'zod';
import { ALIGNMENT_SETTINGS, nameSchema, rateSchema } from './core/settings.ts';
import { MODULES } from './index.ts';

export { type DancersConfig, dancersSchema } from './core/settings.ts';

/** The `settings` of all these modules, as one type. */
type SettingsOfAll<Modules> = Modules extends readonly [{ settings?: infer Shape }, ...infer Rest]
  ? Shape & SettingsOfAll<Rest>
  : unknown;

const moduleSettings: SettingsOfAll<typeof MODULES> = Object.assign({}, ...MODULES.map(({ settings }) => settings));

export const featuresSchema = z.strictObject({ rate: rateSchema, ...moduleSettings, ...ALIGNMENT_SETTINGS });

const seconds = z.number().min(0);

const example = z
  .strictObject({
    file: z.string().min(1).optional().describe('A recording'),
    simulated: z.enum(['sway', 'march', 'storm']).optional().describe('In place of a recording, for trying styles out'),
    dancer: z
      .union([z.string().min(1), z.int().transform(String)])
      .optional()
      .describe('Without it, everyone'),
    from: seconds.optional().describe('Seconds into the recording'),
    to: seconds.optional(),
  })
  .refine(({ file, simulated }) => (file === undefined) !== (simulated === undefined), {
    error: 'expected a recording, such as { "file": "takes/monday.csv" }, or else "simulated".',
  })
  .refine(({ from = 0, to = Infinity }) => to > from, { path: ['to'], error: 'expected a time after "from".' });

const MAX_STYLES = 64;

/** Each style's name, and the stretches of recordings that teach it. */
export const stylesSchema = z
  .record(nameSchema, z.array(example).max(64))
  .refine((styles) => Object.keys(styles).length <= MAX_STYLES, `expected at most ${MAX_STYLES} styles.`);

export type ExampleConfig = z.output<typeof example>;
export type StylesConfig = z.output<typeof stylesSchema>;
export type FeaturesConfig = z.output<typeof featuresSchema>;
