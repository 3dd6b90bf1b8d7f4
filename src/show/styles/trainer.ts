import { setTimeout as sleep } from 'node:timers/promises';
import { orderedEntries, orderedKeys } from '../../base/key-order.ts';
import { type Log, messageOf } from '../../base/problem.ts';
import { WorkerRpc } from '../../base/worker-rpc.ts';
import { ConfigDocument } from '../../config/document.ts';
import type { Engine } from '../../engine/engine.ts';
import type { ExampleResult, TrainingSettings } from '../../engine/example-reader.ts';
import { type Remark, styleModelsOf, type TrainingSet, trainingProblems } from '../../engine/teach.ts';
import { SegmentNames } from '../../features/core/paths.ts';
import { DESCRIPTOR_PERIOD } from '../../features/modules/styles/descriptor.ts';
import type { ExampleConfig, StylesConfig } from '../../features/schema.ts';
import type { StyleReport } from '../../protocol/index.ts';
import { type ExampleCache, problemOf, readExamples } from './examples.ts';

/** A show waits this long for its styles, and then begins without them. */
const WAIT_MS = 3000;

/** A config, with the text in which its lines are found. */
interface StylesSource {
  config: TrainingSettings & { styles: StylesConfig };
  text: string;
  file: string;
}

type Styles = [name: string, examples: ExampleConfig[]][];

/** Reading many examples takes seconds, and edits of the config must not wait for that. */
const thread = new WorkerRpc(true);

// On that thread: what has been read so far.
const cache: ExampleCache = new Map();
let last = { subject: '', remarks: [] as Remark[] };

export async function prepare(
  styles: Styles,
  settings: TrainingSettings,
  text: string,
  file: string,
): Promise<{ keys: string[][]; remarks: (Remark & { line: string })[] }> {
  const { trainingSet, keys } = await readExamples(styles, settings, cache);
  const subject = JSON.stringify([styles, keys]);
  if (subject !== last.subject) last = { subject, remarks: trainingProblems(trainingSet) };
  if (last.remarks.length === 0) return { keys, remarks: [] };
  const document = new ConfigDocument(text, file);
  return {
    keys,
    remarks: last.remarks.map((remark) => ({ ...remark, line: document.formatProblem(problemOf(remark)) })),
  };
}

export const cachedResult = (key: string): ExampleResult => cache.get(key) ?? { templates: [] };

/** Trains a running show's styles whenever its config changes. The recordings are read on a thread of their own. */
export class StyleTrainer {
  private known: ExampleCache = new Map();
  private trainingSet: TrainingSet = [];
  private remarks: Remark[] = [];
  private taught = '[]';
  private next: StylesSource | undefined;
  private working: Promise<void> | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly log: Log,
  ) {}

  /** Never rejects. Resolves once the styles are in effect, or are taking long. */
  async follow(source: StylesSource): Promise<void> {
    if (this.trainingSet.length === 0 && !this.working && Object.keys(source.config.styles).length === 0) return;
    this.declare(orderedKeys(source.config.styles));
    this.next = source;
    this.working ??= this.work();
    await Promise.race([this.working, sleep(WAIT_MS, undefined, { ref: false })]);
  }

  /** @param isTrusted If not, the texts of problems are left out, because they name files and quote them. */
  report(isTrusted: boolean): StyleReport[] {
    const segments = new SegmentNames().settle(this.trainingSet.map(([name]) => name));
    const told = (message: string | undefined): string | undefined =>
      message && (isTrusted ? message : "Tutti's terminal says what is wrong with it.");
    return this.trainingSet.map(([name, examples]) => ({
      name,
      segment: segments.of(name),
      problems: this.remarks.flatMap((each) => (each.style === name && each.example === undefined ? each.message : [])),
      examples: examples.map(({ templates, problem }) => ({
        dancers: [...new Set(templates.map(({ dancer }) => dancer))],
        seconds: Number((DESCRIPTOR_PERIOD * templates.reduce((sum, { length }) => sum + length, 0)).toFixed(1)),
        problem: told(problem),
      })),
    }));
  }

  /** A new style's paths are there at once, so that no mapping is said to match nothing while it is being learnt. */
  private declare(names: string[]): void {
    const before = new Map(this.trainingSet);
    if (JSON.stringify(names) === JSON.stringify([...before.keys()])) return;
    this.trainingSet = names.map((name) => [name, before.get(name) ?? []]);
    this.taught = '';
    this.engine.learn(styleModelsOf(this.trainingSet));
  }

  /** If several edits arrive during training, only the last is trained. */
  private async work(): Promise<void> {
    for (let source = this.next; source; source = this.next) {
      this.next = undefined;
      await this.learn(source).catch((error: unknown) =>
        this.log.warn(`The styles could not be taught, and stay as they were: ${messageOf(error)}`),
      );
    }
    this.working = undefined;
  }

  private async learn({ config, text, file }: StylesSource): Promise<void> {
    const { dancers, calibration, features } = config;
    const styles = orderedEntries(config.styles);
    const settings = { dancers, calibration, features };
    const { keys, remarks } = await thread.run(import.meta.url, prepare, [styles, settings, text, file]);
    // One at a time, as copying them all at once could hold up a frame.
    const known: ExampleCache = new Map();
    for (const key of keys.flat())
      known.set(key, this.known.get(key) ?? (await thread.run(import.meta.url, cachedResult, [key])));
    if (this.next) return;
    for (const { style, message, line } of remarks)
      if (!this.remarks.some((old) => old.style === style && old.message === message)) this.log.warn(line);
    this.known = known;
    this.remarks = remarks;
    this.trainingSet = styles.map(([name], s) => [name, keys[s].flatMap((key) => known.get(key) ?? [])]);
    const taught = JSON.stringify(styles.map(([name], s) => [name, keys[s]]));
    if (taught !== this.taught) this.engine.learn(styleModelsOf(this.trainingSet));
    this.taught = taught;
  }
}
