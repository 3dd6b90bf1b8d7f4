import { type Command, InvalidArgumentError, Option } from 'commander';
import { suggest } from '../base/problem.ts';
import { decodeOptionsSchema } from '../ingest/formats/options.ts';
import { FORMAT_NAMES } from '../ingest/formats/registry.ts';
import type { Led } from '../ingest/sources/hardware/basestation.ts';
import { whyNotAnOrigin } from '../net/origins.ts';

export function numberIn(
  low: number,
  high: number,
  kind: 'number' | 'whole number' = 'number',
): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (value >= low && value <= high && (kind === 'number' || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Expected a ${kind} from ${low} to ${high}.`);
  };
}

export function parseOrigins(text: string, origins: string[] = []): string[] {
  const problem = whyNotAnOrigin(text);
  if (problem) throw new InvalidArgumentError(problem);
  return [...origins, text];
}

export const repeatable = (value: string, values: string[] = []): string[] => [...values, value];

export function oneOf<Name extends string>(names: readonly Name[]): (text: string) => Name {
  return (text) => {
    const found = names.find((name) => name.toLowerCase() === text.toLowerCase());
    if (!found) throw new InvalidArgumentError(suggest(text, names));
    return found;
  };
}

export const formatOption = (description: string): Option =>
  new Option('--format <format>', `${description}: ${FORMAT_NAMES.join(', ')}`).argParser(oneOf(FORMAT_NAMES));

/**
 * Adds the flags that describe data which does not state its own format, rate or units. Each flag is named after a
 * source's config key, and takes its help text from the schema.
 */
export function withDecodeOptions(command: Command, formatDescription: string): Command {
  const { shape } = decodeOptionsSchema;
  const addFlag = (key: keyof typeof shape, value: string, parse: (text: string) => unknown): void => {
    const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    command.addOption(new Option(`--${name} <${value}>`, shape[key].description).argParser(parse));
  };
  command.addOption(formatOption(formatDescription));
  addFlag('rate', 'hz', numberIn(0.001, 100_000));
  addFlag('columns', 'a,b,...', (text) => text.split(','));
  for (const key of ENUM_KEYS) addFlag(key, shape[key].unwrap().options.join('|'), oneOf(shape[key].unwrap().options));
  for (const key of ['accelCounts', 'gyroCounts'] as const) addFlag(key, 'n', numberIn(1e-6, 1e12));
  addFlag('tag', 'number', numberIn(1, 1e9, 'whole number'));
  return command;
}

const ENUM_KEYS = ['accelUnit', 'gyroUnit', 'timeUnit', 'accelSign', 'dates', 'axes', 'sensitivity'] as const;

/** Parses `R,G,B`, which applies to every node, or `NODE:R,G,B`. */
export function parseLed(text: string): Led {
  const [, node, colour] = /^(?:(1?\d|2[0-5]):)?([0-4],[0-4],[0-4])$/.exec(text) ?? [];
  if (!colour)
    throw new InvalidArgumentError('Expected red, green and blue from 0 to 4, such as 4,0,0 or, for node 3, 3:4,0,0.');
  return { node: node ? Number(node) : undefined, colour: colour.split(',').map(Number) };
}

export interface Destination {
  host: string;
  port: number;
}

/** Parses `HOST:PORT`, `[IPv6]:PORT`, or a port alone, which means this computer. */
export function parseDestination(text: string): Destination {
  const [, host = '127.0.0.1', port] = /^(?:\[?([^\s/]+?)\]?:|:)?(\d+)$/.exec(text) ?? [];
  if (!(Number(port) >= 1 && Number(port) <= 65535))
    throw new InvalidArgumentError('Expected HOST:PORT, such as 127.0.0.1:9000, with a port from 1 to 65535.');
  return { host, port: Number(port) };
}
