import { type KeyOrders, setKeyOrders } from '../base/key-order.ts';
import { type ConfigProblem, type Log, SILENT } from '../base/problem.ts';
import { sharedWorker } from '../base/worker-rpc.ts';
import type { MappingConfig } from '../mapping/schema.ts';
import { checkConfined } from './confine.ts';
import { ConfigDocument } from './document.ts';
import { revisionOf } from './file.ts';
import { configIn } from './load.ts';
import { ConfigError } from './parse.ts';
import { checkReplayFiles } from './preflight.ts';
import type { Config } from './schema.ts';

/** A config's text that has passed its checks. */
export interface ValidatedConfig {
  text: string;
  revision: string;
  /** The name under which its faults are told. */
  file: string;
  config: Config;
  /** As it is written, less comments and layout. */
  json: string;
}

/** What a text from the network is held to. */
export interface Bounds {
  folder: string;
  /** The files that the show's own file names. */
  trusted: string[];
}

type Having<Mapping> = Omit<Config, 'mappings' | 'scenes'> & { mappings: Mapping[]; scenes: Record<string, Mapping[]> };
type Abridged = Having<MappingConfig | number>;

interface Findings<Form = Config> {
  config: Form;
  json: string;
  orders: KeyOrders;
  warnings: string[];
}

function examine(text: string, file: string, bounds?: Bounds): Findings {
  const warnings: string[] = [];
  const document = new ConfigDocument(text, file);
  const config = configIn(document, { info() {}, warn: (message) => void warnings.push(message) });
  const trespasses = bounds ? checkConfined(config, bounds.trusted, bounds.folder) : [];
  if (trespasses.length > 0) throw new ConfigError(trespasses, (problem) => document.formatProblem(problem));
  return { config, json: document.json, orders: document.orders, warnings };
}

/** On the other thread: the mappings of the last edit, each as JSON. */
let latest = { revision: '', mappings: [] as string[] };

/** As `examine`, but a mapping that the config of that revision has too is sent as its number there. */
export function examineEdit(text: string, file: string, bounds?: Bounds, playing?: string): Findings<Abridged> {
  const { config, ...rest } = examine(text, file, bounds);
  const known = new Map(playing === latest.revision ? latest.mappings.map((json, i) => [json, i]) : []);
  if (playing)
    latest = { revision: revisionOf(text), mappings: mappingsIn(config).map((each) => JSON.stringify(each)) };
  return { ...rest, config: withEach(config, (mapping) => known.get(JSON.stringify(mapping)) ?? mapping) };
}

const mappingsIn = ({ mappings, scenes }: Config): MappingConfig[] => mappings.concat(...Object.values(scenes));

function withEach<From, To>(config: Having<From>, change: (mapping: From) => To): Having<To> {
  const scenes = Object.entries(config.scenes).map(([name, list]) => [name, list.map(change)]);
  return { ...config, mappings: config.mappings.map(change), scenes: Object.fromEntries(scenes) };
}

/**
 * Checks a text off the live thread, and throws what is wrong with it. Doubts go to the log.
 * @param playing What it is an edit of. Their common mappings stay the same objects, and so cost the live thread nothing.
 */
export async function validate(
  text: string,
  file: string,
  log: Log = SILENT,
  bounds?: Bounds,
  playing?: ValidatedConfig,
): Promise<ValidatedConfig> {
  const { config, ...rest } = await sharedWorker.run(import.meta.url, examineEdit, [
    text,
    file,
    bounds,
    playing?.revision,
  ]);
  const known = playing ? mappingsIn(playing.config) : [];
  return vetted(text, file, log, {
    ...rest,
    config: withEach(config, (each) => (typeof each === 'number' ? known[each] : each)),
  });
}

/** Before anything plays, this thread is the quicker. */
export const vetHere = (text: string, file: string, log: Log): ValidatedConfig =>
  vetted(text, file, log, examine(text, file));

function vetted(text: string, file: string, log: Log, { config, json, orders, warnings }: Findings): ValidatedConfig {
  setKeyOrders(config, orders);
  for (const mapping of mappingsIn(config)) Object.freeze(mapping);
  for (const warning of warnings) log.warn(warning);
  return { text, revision: revisionOf(text), file, config, json };
}

export async function examineFiles(
  sources: Config['sources'],
  own: string[],
  text: string,
  file: string,
): Promise<void> {
  const problems = await checkReplayFiles(sources);
  if (problems.length === 0) return;
  const document = new ConfigDocument(text, file);
  const show = (problem: ConfigProblem): string =>
    own.includes(String(problem.path[1])) ? document.formatProblem(problem) : problem.message;
  throw new ConfigError(problems, show);
}

/** Throws what is wrong with the recordings that sources name: at its line, for a source that is the config's own. */
export async function validateFiles(
  sources: Config['sources'],
  { config, text, file }: ValidatedConfig,
  here = false,
): Promise<void> {
  const own = Object.keys(sources).filter((name) => sources[name] === config.sources[name]);
  if (here) await examineFiles(sources, own, text, file);
  else if (Object.values(sources).some(({ type }) => type === 'replay'))
    await sharedWorker.run(import.meta.url, examineFiles, [sources, own, text, file]);
}
