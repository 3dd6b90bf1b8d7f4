import { InvalidArgumentError, Option } from 'commander';
import { FORMAT_NAMES, type FormatName } from '../ingest/formats/registry.ts';
import { suggest } from '../problem.ts';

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

export const repeatable = (value: string, values: string[] = []): string[] => [...values, value];

export function formatOption(description: string): Option {
  return new Option('--format <format>', `${description}: ${FORMAT_NAMES.join(', ')}`).argParser((text): FormatName => {
    const format = FORMAT_NAMES.find((name) => name === text.toLowerCase());
    if (!format) throw new InvalidArgumentError(suggest(text, FORMAT_NAMES));
    return format;
  });
}

export const rateOption = (): Option =>
  new Option('--rate <hz>', 'the sample rate, for input that does not tell the time').argParser(
    numberIn(0.001, 100_000),
  );

export interface Destination {
  host: string;
  port: number;
}

/** `HOST:PORT`, `[IPv6]:PORT`, or a port on this computer. */
export function destination(text: string): Destination {
  const [, host = '127.0.0.1', port] = /^(?:\[?([^\s/]+?)\]?:|:)?(\d+)$/.exec(text) ?? [];
  if (!(Number(port) >= 1 && Number(port) <= 65535))
    throw new InvalidArgumentError('Expected HOST:PORT, such as 127.0.0.1:9000, with a port from 1 to 65535.');
  return { host, port: Number(port) };
}
