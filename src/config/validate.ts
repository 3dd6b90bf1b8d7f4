// Checking a large config takes long enough to delay notes, so a running show does it on a worker thread.
import { type KeyOrders, setKeyOrders } from '../base/key-order.ts';
import { type ConfigProblem, type Log, SILENT } from '../base/problem.ts';
import { sharedWorker } from '../base/worker-rpc.ts';
import { type WrittenEntry, writtenEntriesOf } from '../mapping/entries.ts';
import { sceneMappings, withSceneMappings } from '../mapping/scenes/forms.ts';
import type { SceneSettings } from '../mapping/schema.ts';
import { type AllowedPaths, checkAllowedPaths } from './allowed-paths.ts';
import { ConfigDocument } from './document.ts';
import { revisionOf } from './file.ts';
import { configIn } from './load.ts';
import { ConfigError } from './parse.ts';
import { checkReplayFiles } from './replay-files.ts';
import type { Config } from './schema.ts';

/** A config that has passed its checks, with the text that it was read from. */
export interface ValidatedConfig {
  text: string;
  revision: string;
  /** The file name that appears in messages about it. */
  file: string;
  config: Config;
  /** Computed on this thread when it is read. A running show uses `plainJsonOf`. */
  readonly json: string;
}

type ConfigWith<Mapping> = Omit<Config, 'mappings' | 'scenes'> & {
  mappings: Mapping[];
  scenes: Record<string, Mapping[] | (SceneSettings & { mappings: Mapping[] })>;
};

interface ParseResult<Parsed = Config> {
  config: Parsed;
  orders: KeyOrders;
  warnings: string[];
}

function replaceMappings<From, To>(config: ConfigWith<From>, replace: (mapping: From) => To): ConfigWith<To> {
  const scenes = Object.entries(config.scenes).map(([name, scene]) => [
    name,
    withSceneMappings(scene, sceneMappings(scene).map(replace)),
  ]);
  return { ...config, mappings: config.mappings.map(replace), scenes: Object.fromEntries(scenes) };
}

function parseText(text: string, file: string, allowed?: AllowedPaths): ParseResult {
  const warnings: string[] = [];
  const document = new ConfigDocument(text, file);
  const config = configIn(document, { info() {}, warn: (message) => void warnings.push(message) });
  const problems = allowed ? checkAllowedPaths(config, allowed) : [];
  if (problems.length > 0) throw new ConfigError(problems, (problem) => document.formatProblem(problem));
  return { config, orders: document.orders, warnings };
}

/** On the worker thread: the index of each mapping of the previous edit, by the mapping's JSON. */
let previousEdit = { revision: '', indexes: new Map<string, number>() };

/**
 * Runs on the worker thread. A mapping that the playing config also has is returned as its index in that config, so
 * that it need not be copied between threads.
 */
export function parseEdit(
  text: string,
  file: string,
  allowed?: AllowedPaths,
  playingRevision?: string,
): ParseResult<ConfigWith<WrittenEntry['config'] | number>> {
  const result = parseText(text, file, allowed);
  if (playingRevision === undefined) return result;
  const known = playingRevision === previousEdit.revision ? previousEdit.indexes : undefined;
  const indexes = new Map<string, number>();
  const unchanged = new Map<WrittenEntry['config'], number | undefined>();
  for (const [index, { config: mapping }] of writtenEntriesOf(result.config).entries()) {
    const json = JSON.stringify(mapping);
    indexes.set(json, index);
    unchanged.set(mapping, known?.get(json));
  }
  previousEdit = { revision: revisionOf(text), indexes };
  return { ...result, config: replaceMappings(result.config, (mapping) => unchanged.get(mapping) ?? mapping) };
}

function toValidated(text: string, file: string, log: Log, { config, orders, warnings }: ParseResult): ValidatedConfig {
  setKeyOrders(config, orders);
  for (const entry of writtenEntriesOf(config)) Object.freeze(entry.config);
  for (const warning of warnings) log.warn(warning);
  return {
    text,
    revision: revisionOf(text),
    file,
    config,
    get json() {
      return toPlainJson(text);
    },
  };
}

/**
 * Checks a config's text on the worker thread. It throws a `UserError` for errors, and logs warnings.
 * @param allowed The files that it may name, if it comes from the network.
 * @param playing The config that it is an edit of. Mappings that both have stay the same objects.
 */
export async function validate(
  text: string,
  file: string,
  log: Log = SILENT,
  allowed?: AllowedPaths,
  playing?: ValidatedConfig,
): Promise<ValidatedConfig> {
  const result = await sharedWorker.run(import.meta.url, parseEdit, [text, file, allowed, playing?.revision]);
  const known = playing ? writtenEntriesOf(playing.config) : [];
  const config = replaceMappings(result.config, (each) => (typeof each === 'number' ? known[each].config : each));
  return toValidated(text, file, log, { ...result, config });
}

/** Checks a config's text on this thread. Before the show starts, that is quicker than starting a worker. */
export const validateSync = (text: string, file: string, log: Log): ValidatedConfig =>
  toValidated(text, file, log, parseText(text, file));

export const toPlainJson = (text: string): string => new ConfigDocument(text, '').json;

/** The config as it is written, without comments and layout. It is made on the worker thread. */
export const plainJsonOf = ({ text }: ValidatedConfig): Promise<string> =>
  sharedWorker.run(import.meta.url, toPlainJson, [text]);

/** @param inText The names of the sources that the text defines. Their problems are reported with a line number. */
export async function requireReplayFiles(
  sources: Config['sources'],
  inText: string[],
  text: string,
  file: string,
): Promise<void> {
  const problems = await checkReplayFiles(sources);
  if (problems.length === 0) return;
  const document = new ConfigDocument(text, file);
  const format = (problem: ConfigProblem): string =>
    inText.includes(String(problem.path[1])) ? document.formatProblem(problem) : problem.message;
  throw new ConfigError(problems, format);
}

/** Throws a `ConfigError` if a recording that the sources replay cannot be read. */
export async function validateFiles(
  sources: Config['sources'],
  { config, text, file }: ValidatedConfig,
  onThisThread = false,
): Promise<void> {
  const inText = Object.keys(sources).filter((name) => sources[name] === config.sources[name]);
  if (onThisThread) await requireReplayFiles(sources, inText, text, file);
  else if (Object.values(sources).some(({ type }) => type === 'replay'))
    await sharedWorker.run(import.meta.url, requireReplayFiles, [sources, inText, text, file]);
}
