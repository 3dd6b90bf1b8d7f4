import type { z } from 'zod';
import type { OscMessage } from '../ingest/formats/osc/packet.ts';
import { INPUT } from '../ingest/input.ts';
import { COMMANDS, Command } from '../protocol/index.ts';
import { parseMessage } from './fields.ts';

export const PREFIX = '/tutti/';

export interface Field {
  key: string;
  kind: 'text' | 'switch' | 'number';
  isRequired: boolean;
}

function kindOf(schema: z.ZodType): Field['kind'] {
  if (schema.safeParse(true).success) return 'switch';
  return schema.safeParse(1).success ? 'number' : 'text';
}

/** Each command's fields, in the order of its arguments. */
export const FIELDS = new Map<string, Field[]>(
  COMMANDS.map(({ shape: { type, ...fields } }) => [
    type.value,
    Object.entries<z.ZodType>(fields).map(([key, schema]) => ({
      key,
      kind: kindOf(schema),
      isRequired: !schema.safeParse(undefined).success,
    })),
  ]),
);

function valueFor({ kind }: Pick<Field, 'kind'>, value: OscMessage['args'][number]): unknown {
  if (kind === 'text') return String(value);
  if (kind === 'switch') return Number(value) >= 0.5;
  return typeof value === 'string' && Number.isFinite(Number(value || undefined)) ? Number(value) : value;
}

/**
 * Parses `/tutti/mute violins 1` as `{ type: 'mute', mapping: 'violins', on: true }`. Returns undefined for a button's
 * release, and throws if the message is not a command.
 */
export function commandIn({ address, args: given }: OscMessage): Command | undefined {
  // A trigger may carry a nil or an impulse, as libossia's do. That is no argument.
  const args = given.filter((value) => value !== null);
  if (address.startsWith(INPUT)) {
    const value = valueFor({ kind: 'number' }, args[0]);
    if (!Number.isFinite(value)) throw new Error('an input takes a number, such as 0.5.');
    return parseMessage(Command, { type: 'input', name: address, value });
  }
  if (!address.startsWith(PREFIX))
    throw new Error(`commands begin with ${PREFIX}, as in ${PREFIX}scene, and inputs with ${INPUT}.`);
  const [type, ...rest] = address.slice(PREFIX.length).split('/');
  const unfilled = [...(FIELDS.get(type) ?? [])];
  const fields: Record<string, unknown> = { type };
  const fill = (index: number, value: OscMessage['args'][number]): void => {
    for (const field of unfilled.splice(index, 1)) fields[field.key] = valueFor(field, value);
  };
  // A control surface's button can seldom send text, so a name may be part of the address.
  const name = rest.join('/');
  if (name)
    fill(
      Number.isNaN(Number(name))
        ? Math.max(
            0,
            unfilled.findIndex(({ kind }) => kind === 'text'),
          )
        : 0,
      name,
    );
  // A button sends 1 when pressed and 0 when released. That number must not fill an optional field.
  const isButton = args.length === 1 && (args[0] === 0 || args[0] === 1);
  if (isButton && unfilled.every(({ kind, isRequired }) => !isRequired && kind !== 'switch')) unfilled.length = 0;
  const isRelease = args[unfilled.length] === 0;
  for (const value of args) fill(0, value);
  const command = parseMessage(Command, fields);
  return isRelease ? undefined : command;
}
