import { z } from 'zod';
import { configSchema } from './schema.ts';

/** The text of `config/schema.json`, which gives editors completion. */
export function jsonSchemaText(): string {
  const schema = z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' });
  return `${JSON.stringify({ title: 'A Tutti show', allowComments: true, allowTrailingCommas: true, ...schema })}\n`;
}
