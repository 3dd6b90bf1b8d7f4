import { open } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { setKeyOrders } from '../base/key-order.ts';
import { fileError, type Log, SILENT, UserError } from '../base/problem.ts';
import { locateTake } from '../ingest/files/markers.ts';
import { detectFormat } from '../ingest/formats/registry.ts';
import { decodeText } from '../ingest/formats/text/encoding.ts';
import type { SourceConfig } from '../ingest/sources/schema.ts';
import { MAX_CONFIG_BYTES } from '../protocol/constants.ts';
import { ConfigDocument } from './document.ts';
import { type ProblemFormatter, parseConfig } from './parse.ts';
import type { Config } from './schema.ts';

export interface LoadedConfig {
  config: Config;
  /** The config as it is written, without defaults. */
  written: unknown;
  /** Formats a problem with its file name and line number. */
  show: ProblemFormatter;
}

async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of (await open(file)).createReadStream({ end: MAX_CONFIG_BYTES })) chunks.push(chunk);
  } catch (error) {
    throw fileError(file, error);
  }
  return Buffer.concat(chunks);
}

export async function readConfigText(file: string, log: Log = SILENT): Promise<string> {
  const bytes = await readBytes(file);
  if (!/^[{/]/.test(decodeText(bytes.subarray(0, 64)).trimStart()) && detectFormat(bytes))
    throw new UserError(`${file} is a recording, not a config. To play it: tutti run --replay ${file}`);
  if (bytes.length > MAX_CONFIG_BYTES)
    throw new UserError(`${file} is over 1 MB, too large for a config. Is it the right file?`);
  return decodeText(bytes, () =>
    log.warn(`${file} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.`),
  );
}

/** Checks a config. Relative paths in it are resolved against the folder of its file. */
export function configIn(document: ConfigDocument, log: Log): Config {
  if (document.syntaxError) throw new UserError(document.syntaxError);
  const config = parseConfig(document.value, log, (problem) => document.formatProblem(problem));
  setKeyOrders(config, document.orders);
  for (const source of Object.values(config.sources)) resolvePaths(source, dirname(document.name));
  for (const example of Object.values(config.styles).flat())
    example.file &&= locateTake(resolve(dirname(document.name), example.file));
  return config;
}

export function parseConfigText(text: string, file: string, log: Log = SILENT): LoadedConfig {
  const document = new ConfigDocument(text, file);
  return {
    config: configIn(document, log),
    written: document.value,
    show: (problem) => document.formatProblem(problem),
  };
}

/** Reads and checks a config file. */
export async function loadConfig(file: string, log: Log = SILENT): Promise<LoadedConfig> {
  return parseConfigText(await readConfigText(file, log), file, log);
}

function resolvePaths(source: SourceConfig, folder: string): void {
  if (source.type === 'replay') source.files = source.files.map((path) => locateTake(resolve(folder, path)));
  if (source.type === 'phones')
    for (const key of ['cert', 'key'] as const) source[key] &&= resolve(folder, source[key]);
  // Windows names its ports COM3 or \\.\COM12, which are not paths.
  if (source.type === 'serial' && source.path && !/^(COM\d+$|\\\\)/i.test(source.path))
    source.path = resolve(folder, source.path);
}
