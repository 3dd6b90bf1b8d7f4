import { fits, itemOf, resolve, type Schema, type Variant, variantsOf } from './schema.ts';

const LEVEL = '/ensemble/level';

/**
 * Initial values for newly added keys. The first one that fits the variant is used. Other keys get a value from their
 * schema.
 */
const INITIAL_VALUES: Record<string, unknown[]> = {
  from: [LEVEL],
  publish: [['/ensemble/*'], LEVEL],
  when: [{ from: LEVEL, above: 0.2 }],
  lookup: [{ '*': 60 }, 60],
  riseMs: [100],
  fallMs: [400],
  minIntervalMs: [150],
  above: [0.5],
  below: [0.5],
  hysteresis: [0.05],
  is: [1],
  steps: [8],
  probability: [0.5],
  curve: [
    2,
    [
      [0, 0],
      [0.5, 0.5],
      [1, 1],
    ],
  ],
  scale: ['key', ['C', 'Eb', 'G'], 'C'],
  note: ['C4', ['C4', 'Eb4', 'G4'], { from: LEVEL, out: ['C4', 'C6'], scale: 'key' }],
  phrases: [[['C4', 'Eb4', 'G4']], ['C4', 'Eb4', 'G4']],
  velocity: [96],
  durationMs: [300, { from: LEVEL, out: [100, 1000] }],
  stepMs: [150, { from: LEVEL, out: [300, 100] }],
  quantize: [0.5],
  voices: [4],
  cc: [74],
  dancers: [['Dancer'], 'Dancer'],
  perSecond: [2],
  group: ['lead'],
  count: [3],
  transpose: [12],
  spread: [7],
  maxWaitMs: [45],
  expression: [1],
  velocityAddress: ['/tutti/velocity'],
  sound: ['Acoustic Grand Piano'],
  volume: [0.8],
  density: [0.5],
  pan: [0],
  gain: [1],
  pitch: [0],
  cutoff: [4000],
  bpm: [120],
  offsetMs: [0],
  rate: [30],
  port: [9000],
  control: [{ port: 9001 }],
  oscquery: [{ port: 5678 }],
  program: [1],
  value: [127],
  origins: [['https://visuals.example']],
  address: ['/tutti/value'],
  name: ['New mapping'],
  args: [[true], [1], ['ax', 'ay', 'az'], 1, '_'],
};

/** Whether a value fits a variant, including its numeric limits and all of its items. */
function deeplyFits(variant: Variant, value: unknown): boolean {
  if (!fits(variant, value)) return false;
  const { items, minimum = -Infinity, maximum = Infinity } = variant;
  if (typeof value === 'number') return value >= minimum && value <= maximum;
  const itemAt = (i: number): Variant[] => variantsOf((Array.isArray(items) ? items[i] : items) ?? { type: 'null' });
  return !Array.isArray(value) || value.every((each, i) => itemAt(i).some((item) => deeplyFits(item, each)));
}

/** @param before The value before its variant was changed. As much of it as possible is kept. */
export function initialValueOfVariant(variant: Variant, key: string, before?: unknown): unknown {
  const { shape, properties = {}, required = [] } = variant;
  if (shape === 'fixed') return variant.const;
  if (shape === 'list' && before !== undefined && variantsOf(itemOf(variant)).some((item) => fits(item, before)))
    return [before];
  if (Array.isArray(before) && shape !== 'list' && fits(variant, before[0])) return before[0];
  if (key === 'from' && shape === 'object' && typeof before === 'string') return { from: before };
  const known = INITIAL_VALUES[key]?.find((each) => deeplyFits(variant, each));
  if (known !== undefined) return known;
  if (shape === 'list')
    return Array.from({ length: variant.minItems ?? 1 }, () => initialValueOf(itemOf(variant), key));
  if (shape === 'tuple') return (variant.items as Schema[]).map((item, i) => (i === 1 ? 1 : initialValueOf(item, '')));
  if (shape === 'object')
    return Object.fromEntries(required.map((name) => [name, initialValueOf(properties[name], name)]));
  if (shape === 'record') return {};
  if (shape === 'switch') return true;
  return variant.types[0] === 'string' ? '' : (variant.minimum ?? (variant.exclusiveMinimum === undefined ? 0 : 1));
}

export function initialValueOf(schema: Schema, key: string): unknown {
  const defaultValue = resolve(schema).default;
  // A user who adds a boolean key wants the opposite of its default.
  if (typeof defaultValue === 'boolean') return !defaultValue;
  if (defaultValue !== undefined && typeof defaultValue !== 'object') return defaultValue;
  return initialValueOfVariant(variantsOf(schema)[0], key);
}
