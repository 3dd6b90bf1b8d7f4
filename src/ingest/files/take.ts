import { SILENT } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import { MIN_UNIX_TIME } from '../formats/units.ts';
import type { Sample } from '../sample.ts';
import { Tally } from '../tally.ts';
import { type FileOptions, stemOf } from './file.ts';
import { type FileGroup, groupFiles } from './file-groups.ts';
import type { FileRef } from './file-ref.ts';
import { byTime, takeUpTo } from './order.ts';

/** Files whose times start further apart than this are probably not on one clock. */
const FAR_APART: Seconds = 60;

export interface TakeOptions extends Omit<FileOptions, 'tally'> {
  /** Called as each file opens, with its tally and the map from its own sensor ids to those in the take. */
  onFile?: (tally: Tally, ids: ReadonlyMap<string, string>) => void;
}

/** One file of a take, read a batch ahead. */
class OpenFile {
  samples: Sample[] = [];
  done = false;
  /** The time in the file at which the take starts. */
  origin: Seconds = 0;
  readonly batches: AsyncGenerator<Sample[]>;
  private readonly ids = new Map<string, string>();

  constructor(
    readonly group: FileGroup,
    private readonly options: TakeOptions,
    private readonly usedIds: Set<string>,
  ) {
    const tally = new Tally();
    this.batches = group.read({ ...options, tally });
    options.onFile?.(tally, this.ids);
  }

  async fill(): Promise<void> {
    if (this.done || this.samples.length) return;
    const next = await this.batches.next();
    this.done = next.done === true;
    this.samples = next.done ? [] : next.value;
    for (const sample of this.samples) {
      sample.sensor = this.ids.get(sample.sensor) ?? this.assignId(sample.sensor);
      sample.time -= this.origin;
    }
  }

  /** Gives a sensor an id that no other file uses, since the same id in two files means two sensors. */
  private assignId(sensor: string): string {
    const file = this.group.name;
    let id = sensor;
    for (let n = 1; this.usedIds.has(id); n++) id = `${stemOf(file)}${n > 1 ? `-${n}` : ''}-${sensor}`;
    if (id !== sensor) this.options.log?.warn(`${file}: another file also has sensor ${sensor}, so this one is ${id}.`);
    this.usedIds.add(id);
    this.ids.set(sensor, id);
    return id;
  }
}

/** Streams files as one take: batches of samples in order of time, which starts at 0. No batch is empty. */
export async function* readTake(files: readonly FileRef[], options: TakeOptions = {}): AsyncGenerator<Sample[]> {
  const usedIds = new Set<string>();
  const shared = { ...options, sharedClocks: [] };
  const parts = (await groupFiles(files, options)).map((group) => new OpenFile(group, shared, usedIds));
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

/**
 * Files with dates keep their relative times, and so do files without. The two groups are assumed to start together.
 */
function align(parts: OpenFile[], { log = SILENT }: TakeOptions): void {
  const isDated = ({ samples }: OpenFile): boolean => samples[0].time > MIN_UNIX_TIME;
  const kinds = [parts.filter(isDated), parts.filter((part) => !isDated(part))];
  if (kinds.every((kind) => kind.length > 0))
    log.warn(
      `${kinds[1][0].group.name} has no date, so it is taken to start with the others. If it did not, its lags will be wrong.`,
    );
  for (const kind of kinds) {
    const start = Math.min(...kind.map(({ samples }) => samples[0].time));
    for (const part of kind) {
      part.origin = start;
      for (const sample of part.samples) sample.time -= start;
      if (part.samples[0].time > FAR_APART)
        log.warn(
          `${part.group.name} starts ${Math.round(part.samples[0].time)} s after the first file. If they were recorded together, ` +
            'put their times on one clock, or run each through `tutti decode` to start it at 0.',
        );
    }
  }
}
