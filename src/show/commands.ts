import { z } from 'zod';
import { UserError } from '../base/problem.ts';
import { formatPath } from '../config/document.ts';
import { issueMessage, problemsIn } from '../config/explain.ts';

const name = z.string().min(1).max(256);
const seconds = z.number().min(0);
const on = z.boolean().default(true);

/** The operator's commands, which are the same over HTTP, WebSocket and OSC. OSC gives the fields as arguments, in this order. */
export const COMMANDS = [
  z.strictObject({ type: z.literal('panic') }),
  z.strictObject({ type: z.literal('zero'), name: name.optional() }),
  z.strictObject({ type: z.literal('scene'), name }),
  z.strictObject({ type: z.literal('mute'), mapping: name, on }),
  z.strictObject({ type: z.literal('solo'), mapping: name, on }),
  z.strictObject({ type: z.literal('freeze'), on, mapping: name.optional() }),
  z.strictObject({ type: z.literal('record'), on }),
  z.strictObject({ type: z.literal('pause'), on }),
  z.strictObject({ type: z.literal('seek'), seconds }),
  z.strictObject({ type: z.literal('loop'), from: seconds.optional(), to: seconds.optional() }),
  z.strictObject({ type: z.literal('eject') }),
  z.strictObject({ type: z.literal('mark'), name: z.string().min(1).max(64).optional() }),
  z.strictObject({ type: z.literal('input'), name, value: z.number().min(-1e12).max(1e12) }),
] as const;

export const commandSchema = z.discriminatedUnion('type', COMMANDS);
export type Command = z.output<typeof commandSchema>;

/** Throws a `UserError` with the first problem. */
export function parseMessage<Message>(schema: z.ZodType<Message>, value: unknown): Message {
  const parsed = schema.safeParse(value, { error: issueMessage });
  if (parsed.success) return parsed.data;
  const [{ path, message }] = problemsIn(parsed.error.issues);
  throw new UserError(`${formatPath(path) || 'the message'}: ${message}`.trimEnd());
}
