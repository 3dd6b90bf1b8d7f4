import type { z } from 'zod';
import { UserError } from '../base/problem.ts';
import { formatPath } from '../config/document.ts';
import { issueMessage, problemsIn } from '../config/explain.ts';

/** Checks a message or a request's fields against their schema. Throws a `UserError` with the first problem. */
export function parseMessage<Message>(schema: z.ZodType<Message>, value: unknown): Message {
  const parsed = schema.safeParse(value, { error: issueMessage });
  if (parsed.success) return parsed.data;
  const [{ path, message }] = problemsIn(parsed.error.issues);
  throw new UserError(`${formatPath(path) || 'the message'}: ${message}`.trimEnd());
}

/** The fields in a request's JSON body, whatever its Content-Type says. An empty body has none. */
export function fieldsIn(body: unknown): object {
  try {
    return { ...JSON.parse(String(body ?? '') || '{}') };
  } catch {
    throw new UserError('The body is not JSON. Send, for example, {"name":"finale"}');
  }
}
