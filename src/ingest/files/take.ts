import { SILENT } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import { WALL_CLOCK_FROM } from '../formats/units.ts';
import type { Sample } from '../sample.ts';
import { Tally } from '../tally.ts';
import { type Bundle, bundlesOf } from './bundle.ts';
import { type FileOptions, stemOf } from './file.ts';
import type { FileRef } from './file-ref.ts';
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
  /** Its time at the start of the take. */
  origin: Seconds = 0;
  readonly batches: AsyncGenerator<Sample[]>;
  private readonly ids = new Map<string, string>();

  constructor(
    readonly bundle: Bundle,
    private readonly options: TakeOptions,
    private readonly taken: Set<string>,
  ) {
    const tally = new Tally();
    this.batches = bundle.read({ ...options, tally });
    options.onFile?.(tally, this.ids);
  }

  async fill(): Promise<void> {
    if (this.done || this.samples.length) return;
    const next = await this.batches.next();
    this.done = next.done === true;
    this.samples = next.done ? [] : next.value;
    for (const sample of this.samples) {
      sample.sensor = this.ids.get(sample.sensor) ?? this.claim(sample.sensor);
      sample.time -= this.origin;
    }
  }

  /** Two files that use the same id hold two sensors. */
  private claim(sensor: string): string {
    const file = this.bundle.name;
    let id = sensor;
    for (let n = 1; this.taken.has(id); n++) id = `${stemOf(file)}${n > 1 ? `-${n}` : ''}-${sensor}`;
    if (id !== sensor) this.options.log?.warn(`${file}: another file also has sensor ${sensor}, so this one is ${id}.`);
    this.taken.add(id);
    this.ids.set(sensor, id);
    return id;
  }
}

/** Streams files as one take: batches of samples in order of time, which counts from the first. No batch is empty. */
export async function* readTake(inputs: readonly FileRef[], options: TakeOptions = {}): AsyncGenerator<Sample[]> {
  const taken = new Set<string>();
  const shared = { ...options, sharedClocks: [] };
  const parts = (await bundlesOf(inputs, options)).map((bundle) => new Part(bundle, shared, taken));
  let isAligned = false;
  try {
    for (;;) {
      for (const part of parts) await part.fill();
      const open = parts.filter((part) => !part.done);
      if (open.length === 0) return;
      if (!isAligned) align(open, options);
      isAligned = true;
      const upTo = Math.min(...open.map(({ samples }) => samples[samples.length - 1].time));
      const batch =
        open.length === 1 ? open[0].samples.splice(0) : open.flatMap((part) => takeUpTo(part.samples, upTo));
      yield open.length === 1 ? batch : batch.sort(byTime);
    }
  } finally {
    for (const part of parts) await part.batches.return(undefined);
  }
}

/** Files with dates keep their distances, and so do files without. Between the two kinds, the starts are taken to meet. */
function align(parts: Part[], { log = SILENT }: TakeOptions): void {
  const isDated = ({ samples }: Part): boolean => samples[0].time > WALL_CLOCK_FROM;
  const kinds = [parts.filter(isDated), parts.filter((part) => !isDated(part))];
  if (kinds.every((kind) => kind.length > 0))
    log.warn(
      `${kinds[1][0].bundle.name} has no date, so it is taken to start with the others. Lags with it are only as true as that.`,
    );
  for (const kind of kinds) {
    const start = Math.min(...kind.map(({ samples }) => samples[0].time));
    for (const part of kind) {
      part.origin = start;
      for (const sample of part.samples) sample.time -= start;
      if (part.samples[0].time > FAR_APART)
        log.warn(
          `${part.bundle.name} starts ${Math.round(part.samples[0].time)} s after the first file. If they were recorded together, ` +
            'put their times on one clock, or run each through `tutti decode` to start it at 0.',
        );
    }
  }
}
