import { statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { codeOf, excerpt, type Log, messageOf, UserError } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import { WorkerRpc } from '../../base/worker-rpc.ts';
import type { RecordingReport } from '../../protocol/index.ts';
import { tableHeader, tableRow } from '../formats/table/writer.ts';
import { type Packed, pack, unpack } from '../packing.ts';
import { MAX_EXTRAS, type Sample } from '../sample.ts';
import { byTime } from './order.ts';

/** Recordings have their own thread, so that no other job delays their writing. */
const formatter = new WorkerRpc();

const FLUSH_MS = 250;
/** Samples waiting for a disk that has stalled. Past this the recording stops, before the memory runs out. */
const MAX_WAITING = 2_000_000;
const NEW_LINE = 10;
/** A device that sends the key's column sends the listed ones only occasionally, so they get their columns at once. */
const RELATED_COLUMNS: Record<string, string[]> = { mx: ['my', 'mz', 'battery', 'temperature', 'pressure'] };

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
async function createFile(requestedPath: string): Promise<{ file: FileHandle; path: string }> {
  const existing = statSync(requestedPath, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw new Error('it is a folder. Name a file in it');
  // A device or a pipe has no contents that could be overwritten.
  if (existing && !existing.isFile()) return { file: await open(requestedPath, 'a'), path: requestedPath };
  const { dir, name, ext } = parse(requestedPath);
  for (let n = 1; ; n++) {
    const path = n === 1 ? requestedPath : join(dir, `${name}-${n}${ext}`);
    try {
      return { file: await open(path, 'wx'), path };
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

export function formatRows(samples: Packed, columns: string[], hasHeader: boolean, origin: Seconds): Uint8Array {
  const rows = unpack(samples)
    .sort(byTime)
    .map((sample) => tableRow(sample, columns, origin));
  return new TextEncoder().encode((hasHeader ? tableHeader(columns) : '') + rows.join(''));
}

/** Writes samples to a sample table as they arrive. The rows are formatted off the live thread. */
export class Recorder {
  private waiting: Sample[] = [];
  private readonly columns = new Set<string>();
  private origin: Seconds | undefined;
  private bytes = 0;
  /** The duration that is on disk, and the duration including what is still being written. */
  private seconds: Seconds = 0;
  private queuedSeconds: Seconds = 0;
  private problem: string | undefined;
  private isRecording = true;
  private hasWarnedOfColumns = false;
  private writing: Promise<void> | undefined;
  private readonly timer = setInterval(() => this.flush(), FLUSH_MS);

  private constructor(
    private readonly file: FileHandle,
    readonly path: string,
    private readonly log: Log,
  ) {}

  static async open(requestedPath: string, log: Log): Promise<Recorder> {
    const { file, path } = await createFile(requestedPath).catch((error: unknown) => {
      throw new UserError(`Cannot record to ${requestedPath}: ${explain(error)}.`);
    });
    // Start the thread now, so that the first write is not delayed and an early crash loses less.
    await formatter.run(import.meta.url, formatRows, [pack([]), [], false, 0]);
    if (path === requestedPath) log.info(`Recording to ${path}.`);
    else log.warn(`${requestedPath} exists already and is left as it is. Recording to ${path}.`);
    return new Recorder(file, path, log);
  }

  push(sample: Sample): void {
    if (this.isRecording && this.waiting.push(sample) > MAX_WAITING)
      this.fail('the disk does not keep up. Record to a faster one');
  }

  status(): RecordingReport {
    const { path: file, isRecording, problem, seconds } = this;
    return { file, state: isRecording ? 'recording' : problem ? 'failed' : 'stopped', seconds, problem };
  }

  /** Converts a time on the show's clock to a time in the take. */
  timeOf(now: Seconds): Seconds {
    return Math.max(0, now - (this.origin ?? this.waiting[0]?.time ?? now));
  }

  async stop(): Promise<void> {
    this.isRecording = false;
    clearInterval(this.timer);
    await this.writing;
    await this.flush();
    await this.file.close().catch(() => {});
  }

  private flush(): Promise<void> | undefined {
    if (this.writing || this.waiting.length === 0) return undefined;
    this.writing = this.write(this.formatWaiting()).finally(() => {
      this.writing = undefined;
    });
    return this.writing;
  }

  /** A column that appears late causes a new header row, which the table reader understands. */
  private formatWaiting(): Promise<Uint8Array> {
    const { columns, waiting: samples } = this;
    const known = this.origin === undefined ? -1 : columns.size;
    this.waiting = [];
    this.origin ??= samples.reduce((first, { time }) => Math.min(first, time), Infinity);
    for (const { time, extras } of samples) {
      this.queuedSeconds = Math.max(this.queuedSeconds, time - this.origin);
      for (const name in extras) if (!columns.has(name)) this.addColumn(name);
    }
    return formatter.run(import.meta.url, formatRows, [pack(samples), [...columns], columns.size > known, this.origin]);
  }

  private addColumn(name: string): void {
    const names = [name, ...(Object.hasOwn(RELATED_COLUMNS, name) ? RELATED_COLUMNS[name] : [])];
    for (const each of names) if (this.columns.size < MAX_EXTRAS) this.columns.add(each);
    if (this.columns.has(name) || this.hasWarnedOfColumns) return;
    this.hasWarnedOfColumns = true;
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
      this.seconds = this.queuedSeconds;
    } catch (error) {
      // Remove a partly written row, because a number that is cut short would be read as a different number.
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
