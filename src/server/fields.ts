import type { z } from 'zod';
import { UserError } from '../base/problem.ts';
import { parseMessage } from '../show/commands.ts';

export function fieldsIn(body: unknown): object {
  try {
    return { ...JSON.parse(String(body ?? '') || '{}') };
  } catch {
    throw new UserError('The body is not JSON. Send, for example, {"name":"finale"}');
  }
}

/** Parses a request's body by a schema. Throws a `UserError` for the first problem. */
export const bodyAs = <Fields>(schema: z.ZodType<Fields>, body: unknown): Fields =>
  parseMessage(schema, fieldsIn(body));
