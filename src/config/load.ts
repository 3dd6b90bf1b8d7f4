import { open } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { detectFormat } from '../ingest/formats/registry.ts';
import type { SourceConfig } from '../ingest/schema.ts';
import { decodeText } from '../ingest/text/encoding.ts';
import { fileError, type Log, SILENT, UserError } from '../problem.ts';
import { ConfigDocument } from './document.ts';
import { parseConfig, type ShowProblem } from './parse.ts';
import type { Config } from './schema.ts';

const MAX_CONFIG_BYTES = 1024 * 1024;

export interface LoadedConfig {
  config: Config;
  /** Puts a problem at its line in the file. */
  show: ShowProblem;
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

/** Reads and checks a config file. Paths in the result no longer depend on where the file is. */
export async function loadConfig(file: string, log: Log = SILENT): Promise<LoadedConfig> {
  const bytes = await readBytes(file);
  const guessed = (): void =>
    log.warn(`${file} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.`);
  const text = decodeText(bytes.subarray(0, 64)).trimStart();
  if (!/^[{/]/.test(text) && detectFormat(bytes))
    throw new UserError(`${file} is a recording, not a config. To play it: tutti run --replay ${file}`);
  if (bytes.length > MAX_CONFIG_BYTES)
    throw new UserError(`${file} is over 1 MB, too large for a config. Is it the right file?`);

  const document = new ConfigDocument(decodeText(bytes, guessed), file);
  if (document.syntaxError) throw new UserError(document.syntaxError);
  const show: ShowProblem = (problem) => document.show(problem);
  const config = parseConfig(document.value, log, show);
  for (const source of Object.values(config.sources)) resolvePaths(source, dirname(file));
  return { config, show };
}

function resolvePaths(source: SourceConfig, folder: string): void {
  if (source.type === 'replay') source.files = source.files.map((path) => resolve(folder, path));
  // Windows names its ports COM3 or \\.\COM12, which are no paths.
  if (source.type === 'serial' && source.path && !/^(COM\d+$|\\\\)/i.test(source.path))
    source.path = resolve(folder, source.path);
}
