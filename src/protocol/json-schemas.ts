import { z } from 'zod';
import * as protocol from './index.ts';

export type JsonSchema = z.core.JSONSchema.BaseSchema;

export const schemaRef = (name: string): JsonSchema => ({ $ref: `#/components/schemas/${name}` });

/** Turns `GET /api/takes/made` into `GetTakesMade`, and `hello` into `Hello`. */
export const pascalCase = (text: string): string =>
  (text.replace('/api/', ' ').match(/[A-Z]+\b|[A-Z]?[a-z\d]+/g) ?? [])
    .map((word) => word[0].toUpperCase() + word.slice(1).toLowerCase())
    .join('');

/** Collects the `components.schemas` of a document. A schema that the protocol exports keeps its name there. */
export class SchemaComponents {
  private readonly registry = z.registry<{ id: string }>();
  private readonly used = new Set<string>();

  constructor(private readonly target: 'draft-7' | 'draft-2020-12') {
    for (const [id, value] of Object.entries(protocol))
      if (value instanceof z.ZodType) this.registry.add(value, { id });
  }

  /** Returns a reference to the schema, which gets this name unless it has one already. */
  add(name: string, schema: z.ZodType): JsonSchema {
    const id = this.registry.get(schema)?.id ?? name;
    if (!this.registry.has(schema)) this.registry.add(schema, { id });
    this.used.add(id);
    return schemaRef(id);
  }

  /** The schemas that were added, and those that they refer to. */
  toJSON(): Record<string, JsonSchema> {
    // As input, a field with a default is optional, and a reply is open to fields that a later version adds.
    const options = { target: this.target, io: 'input', uri: (id: string) => String(schemaRef(id).$ref) } as const;
    const { schemas } = z.toJSONSchema(this.registry, options);
    for (const id of this.used)
      for (const [, name] of JSON.stringify(schemas[id]).matchAll(/"#\/components\/schemas\/(\w+)"/g))
        this.used.add(name);
    return Object.fromEntries(
      [...this.used].sort().map((id) => {
        const { $id, $schema, ...schema } = schemas[id];
        return [id, schema];
      }),
    );
  }
}
