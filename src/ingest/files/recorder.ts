import { statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { codeOf, excerpt, type Log, messageOf, UserError } from '../../base/problem.ts';
import type { RecordingReport } from '../../base/protocol.ts';
import type { Seconds } from '../../base/units.ts';
import { WorkerRpc } from '../../base/worker-rpc.ts';
import { tableHeader, tableRow } from '../formats/table/writer.ts';
import { type Packed, pack, unpack } from '../packing.ts';
import { MAX_EXTRAS, type Sample } from '../sample.ts';
import { byTime } from './order.ts';

/** Of its own, so that no other job keeps a recording from the disk. */
const writer = new WorkerRpc();

const FLUSH_MS = 250;
/** Samples waiting for a disk that has stalled. Past this the recording stops, before the memory runs out. */
const MAX_WAITING = 2_000_000;
const NEW_LINE = 10;
/** A device that sends the first of these sends the rest only now and then. */
const COMPANIONS: Record<string, string[]> = { mx: ['my', 'mz', 'battery', 'temperature', 'pressure'] };

const REASONS: Record<string, string> = {
  ENOENT: 'its folder does not exist. Make the folder, or choose another',
  ENOTDIR: 'its folder does not exist. Make the folder, or choose another',
  EACCES: 'permission denied. Choose a folder that this user may write in',
  EROFS: 'the disk is read-only. Choose another',
  ENOSPC: 'the disk is full. Free some space, or record to another disk',
  EDQUOT: 'the disk is full. Free some space, or record to another disk',
  EFBIG: 'the file has reached the largest size allowed. Record to another disk',
};
const explain = (error: unknown): string => REASONS[codeOf(error) ?? ''] ?? messageOf(error);

/** Opens `take.csv`, or if that exists `take-2.csv`, and so on. */
async function create(wanted: string): Promise<{ file: FileHandle; path: string }> {
  const existing = statSync(wanted, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw new Error('it is a folder. Name a file in it');
  // A device or a pipe holds nothing that could be lost.
  if (existing && !existing.isFile()) return { file: await open(wanted, 'a'), path: wanted };
  const { dir, name, ext } = parse(wanted);
  for (let n = 1; ; n++) {
    const path = n === 1 ? wanted : join(dir, `${name}-${n}${ext}`);
    try {
      return { file: await open(path, 'wx'), path };
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

export function rowsOf(samples: Packed, columns: string[], hasHeader: boolean, origin: Seconds): Uint8Array {
  const rows = unpack(samples)
    .sort(byTime)
    .map((sample) => tableRow(sample, columns, origin));
  return new TextEncoder().encode((hasHeader ? tableHeader(columns) : '') + rows.join(''));
}

/** Writes samples to a sample table as they come, off the thread that plays the show. */
export class Recorder {
  private waiting: Sample[] = [];
  private readonly columns = new Set<string>();
  private origin: Seconds | undefined;
  private bytes = 0;
  /** How much is on disk, and how much is on its way there. */
  private seconds: Seconds = 0;
  private reached: Seconds = 0;
  private problem: string | undefined;
  private isOn = true;
  private isFull = false;
  private writing: Promise<void> | undefined;
  private readonly timer = setInterval(() => this.flush(), FLUSH_MS);

  private constructor(
    private readonly file: FileHandle,
    readonly path: string,
    private readonly log: Log,
  ) {}

  static async open(wanted: string, log: Log): Promise<Recorder> {
    const { file, path } = await create(wanted).catch((error: unknown) => {
      throw new UserError(`Cannot record to ${wanted}: ${explain(error)}.`);
    });
    // The thread starts first, or a crash in the first moments would lose more.
    await writer.run(import.meta.url, rowsOf, [pack([]), [], false, 0]);
    if (path === wanted) log.info(`Recording to ${path}.`);
    else log.warn(`${wanted} exists already and is left as it is. Recording to ${path}.`);
    return new Recorder(file, path, log);
  }

  push(sample: Sample): void {
    if (this.isOn && this.waiting.push(sample) > MAX_WAITING)
      this.fail('the disk does not keep up. Record to a faster one');
  }

  status(): RecordingReport {
    const { path: file, isOn, problem, seconds } = this;
    return { file, state: isOn ? 'recording' : problem ? 'failed' : 'stopped', seconds, problem };
  }

  /** A time of the show's clock, as the take has it. */
  timeOf(now: Seconds): Seconds {
    return Math.max(0, now - (this.origin ?? this.waiting[0]?.time ?? now));
  }

  async stop(): Promise<void> {
    this.isOn = false;
    clearInterval(this.timer);
    await this.writing;
    await this.flush();
    await this.file.close().catch(() => {});
  }

  private flush(): Promise<void> | undefined {
    if (this.writing || this.waiting.length === 0) return undefined;
    this.writing = this.write(this.text()).finally(() => {
      this.writing = undefined;
    });
    return this.writing;
  }

  /** A column that appears late brings a new header, which the table's reader follows. */
  private text(): Promise<Uint8Array> {
    const { columns, waiting: samples } = this;
    const known = this.origin === undefined ? -1 : columns.size;
    this.waiting = [];
    this.origin ??= samples.reduce((first, { time }) => Math.min(first, time), Infinity);
    for (const { time, extras } of samples) {
      this.reached = Math.max(this.reached, time - this.origin);
      for (const name in extras) if (!columns.has(name)) this.addColumn(name);
    }
    return writer.run(import.meta.url, rowsOf, [pack(samples), [...columns], columns.size > known, this.origin]);
  }

  private addColumn(name: string): void {
    const names = [name, ...(Object.hasOwn(COMPANIONS, name) ? COMPANIONS[name] : [])];
    for (const each of names) if (this.columns.size < MAX_EXTRAS) this.columns.add(each);
    if (this.columns.has(name) || this.isFull) return;
    this.isFull = true;
    this.log.warn(
      `A recording holds ${MAX_EXTRAS} values beside the axes, so ${excerpt(name)} and any more are left out of ${this.path}. Have the sensors send fewer.`,
    );
  }

  private async write(text: Promise<Uint8Array>): Promise<void> {
    let bytes: Uint8Array = new Uint8Array(0);
    let written = 0;
    try {
      bytes = await text;
      while (written < bytes.length) written += (await this.file.write(bytes, written)).bytesWritten;
      this.bytes += written;
      this.seconds = this.reached;
    } catch (error) {
      // A row that ends in the middle of a number would be read as another number.
      await this.file.truncate(this.bytes + bytes.subarray(0, written).lastIndexOf(NEW_LINE) + 1).catch(() => {});
      this.fail(explain(error));
    }
  }

  private fail(reason: string): void {
    this.waiting = [];
    this.problem = `The recording to ${this.path} has stopped: ${reason}. What was written is kept, and the show goes on.`;
    this.log.warn(this.problem);
    // Deleting a file frees its space only after it has been closed.
    void this.stop();
  }
}
