import { parse } from 'node:path';
import { SILENT } from '../../problem.ts';
import type { Seconds } from '../../units.ts';
import type { Sample } from '../sample.ts';
import { Tally } from '../tally.ts';
import { type FileOptions, type Input, nameOf, readFile } from './file.ts';
import { byTime, takeUpTo } from './order.ts';

/** Files whose times start further apart than this are probably not on one clock. */
const FAR_APART: Seconds = 60;

export interface TakeOptions extends Omit<FileOptions, 'tally'> {
  /** Is given the tally of each file as it opens, and the id under which each of its sensors appears. */
  onFile?: (tally: Tally, ids: ReadonlyMap<string, string>) => void;
}

/** One file of a take, read a batch ahead. */
class Part {
  samples: Sample[] = [];
  done = false;
  readonly batches: AsyncGenerator<Sample[]>;
  private readonly ids = new Map<string, string>();

  constructor(
    readonly input: Input,
    private readonly options: TakeOptions,
    private readonly taken: Set<string>,
  ) {
    const tally = new Tally();
    this.batches = readFile(input, { ...options, tally });
    options.onFile?.(tally, this.ids);
  }

  async fill(): Promise<void> {
    if (this.done || this.samples.length) return;
    const next = await this.batches.next();
    this.done = next.done === true;
    this.samples = next.done ? [] : next.value;
    for (const sample of this.samples) sample.sensor = this.ids.get(sample.sensor) ?? this.claim(sample.sensor);
  }

  /** Two files that use the same id hold two sensors. */
  private claim(sensor: string): string {
    const file = nameOf(this.input);
    let id = sensor;
    for (let n = 1; this.taken.has(id); n++) id = `${parse(file).name}${n > 1 ? `-${n}` : ''}-${sensor}`;
    if (id !== sensor) this.options.log?.warn(`${file}: another file also has sensor ${sensor}, so this one is ${id}.`);
    this.taken.add(id);
    this.ids.set(sensor, id);
    return id;
  }
}

/** Streams files as one take: batches of samples in order of time, which counts from the first. No batch is empty. */
export async function* readTake(inputs: readonly Input[], options: TakeOptions = {}): AsyncGenerator<Sample[]> {
  const taken = new Set<string>();
  const parts = inputs.map((input) => new Part(input, options, taken));
  let origin: Seconds | undefined;
  try {
    for (;;) {
      for (const part of parts) await part.fill();
      const open = parts.filter((part) => !part.done);
      if (open.length === 0) return;
      origin ??= startOf(open, options);
      const upTo = Math.min(...open.map(({ samples }) => samples[samples.length - 1].time));
      const batch =
        open.length === 1 ? open[0].samples.splice(0) : open.flatMap((part) => takeUpTo(part.samples, upTo));
      for (const sample of batch) sample.time -= origin;
      yield batch.sort(byTime);
    }
  } finally {
    for (const part of parts) await part.batches.return(undefined);
  }
}

function startOf(parts: Part[], { log = SILENT }: TakeOptions): Seconds {
  const start = Math.min(...parts.map(({ samples }) => samples[0].time));
  for (const { input, samples } of parts) {
    const later = samples[0].time - start;
    if (later > FAR_APART)
      log.warn(
        `${nameOf(input)} starts ${Math.round(later)} s after the first file. If they were recorded together, ` +
          'put their times on one clock, or run each through `tutti decode` to start it at 0.',
      );
  }
  return start;
}

export interface Survey {
  /** Each sensor, in order of appearance, with the names of its extras. */
  sensors: Map<string, Set<string>>;
  duration: Seconds;
}

/** Reads a take through once, for what a CSV's header must know before its first row. */
export async function survey(batches: AsyncIterable<Sample[]>): Promise<Survey> {
  const sensors = new Map<string, Set<string>>();
  let duration = 0;
  for await (const batch of batches) {
    for (const { sensor, extras } of batch) {
      const names = sensors.get(sensor) ?? new Set();
      sensors.set(sensor, names);
      for (const name in extras) names.add(name);
    }
    duration = batch[batch.length - 1].time;
  }
  return { sensors, duration };
}
