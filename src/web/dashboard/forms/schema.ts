// The config's JSON schema, as the forms read it.
import root from '../../../../config/schema.json';

export interface Schema {
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  $ref?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema | Schema[];
  minItems?: number;
  maxItems?: number;
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  maxLength?: number;
  default?: unknown;
  description?: string;
  definitions?: Record<string, Schema>;
}

/** The kinds of control that a value can have. A `scalar` is a text box, for a number or a string. */
export type Shape = 'fixed' | 'switch' | 'scalar' | 'tuple' | 'list' | 'record' | 'object';

/** One alternative of a schema that allows several kinds of value. */
export interface Variant extends Schema {
  shape: Shape;
  types: string[];
}

export const CONFIG = root as unknown as Schema;

export function resolve(schema: Schema): Schema {
  const { $ref, allOf, ...own } = schema;
  const inner = $ref ? CONFIG.definitions?.[$ref.split('/').at(-1) ?? ''] : allOf?.[0];
  return inner ? { ...resolve(inner), ...own } : schema;
}

function shapeOf(schema: Schema, type: string | undefined): Shape {
  if ('const' in schema) return 'fixed';
  if (type === 'boolean') return 'switch';
  if (type === 'array') return Array.isArray(schema.items) ? 'tuple' : 'list';
  if (type === 'object') return schema.properties ? 'object' : 'record';
  if (['number', 'integer', 'string', 'null'].includes(type ?? '')) return 'scalar';
  throw new Error(`No form can show ${JSON.stringify(schema)}.`);
}

function flatten(given: Schema): Variant[] {
  const schema = resolve(given);
  const parts = schema.anyOf ?? schema.oneOf;
  if (parts) return parts.flatMap(flatten);
  if (schema.enum) return schema.enum.map((value) => ({ const: value, shape: 'fixed', types: [] }));
  return [schema.type].flat().map((type) => ({ ...schema, shape: shapeOf(schema, type), types: [type ?? ''] }));
}

/** Lists a schema's variants. All scalar types are merged into one, so that "60" and "C4" go in the same text box. */
export function variantsOf(schema: Schema): Variant[] {
  const all = flatten(schema);
  const scalars = all.filter(({ shape }) => shape === 'scalar');
  const merged = { ...scalars[0], types: scalars.flatMap(({ types }) => types) };
  return all.flatMap((each) => (each.shape !== 'scalar' ? each : each === scalars[0] ? merged : []));
}

export const itemOf = ({ items, additionalProperties }: Schema): Schema => (items ?? additionalProperties) as Schema;

export function fits(variant: Variant, value: unknown): boolean {
  const { shape, types, properties = {} } = variant;
  if (shape === 'fixed') return value === variant.const;
  if (shape === 'switch') return typeof value === 'boolean';
  if (shape === 'scalar')
    return types.some((type) => (value === null ? 'null' : typeof value) === type.replace('integer', 'number'));
  if (shape === 'tuple' || shape === 'list') return Array.isArray(value);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  const tag = properties.type?.const;
  return tag === undefined || tag === (value as { type?: unknown }).type;
}

export const variantFor = (schema: Schema, value: unknown): Variant | undefined =>
  variantsOf(schema)
    .sort((a, b) => Number(b.shape === 'fixed') - Number(a.shape === 'fixed'))
    .find((variant) => fits(variant, value));

/** The schema of each type of source, or of output. */
export const typesIn = (section: 'sources' | 'outputs'): Map<string, Variant> =>
  new Map(
    variantsOf(itemOf(resolve(CONFIG.properties?.[section] ?? {}))).map((each) => [
      String(each.properties?.type.const),
      each,
    ]),
  );

/** A scene that is written as an object. */
export const SCENE = variantFor(itemOf(resolve(CONFIG.properties?.scenes ?? {})), {}) as Variant;

export const MAPPING = resolve({ $ref: 'mapping' });
export const INSTRUMENT = resolve({ $ref: 'instrument' });
