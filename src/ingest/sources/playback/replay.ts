import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { SILENT } from '../../../base/problem.ts';
import { scratchFolder } from '../../../base/scratch.ts';
import type { Range, Seconds } from '../../../base/units.ts';
import { WorkerRpc } from '../../../base/worker-rpc.ts';
import { indexInWorker, type TakeIndex } from '../../files/take-index.ts';
import { type Counts, readFrom, type StartPoint } from '../../files/take-thread.ts';
import type { Sample } from '../../sample.ts';
import type { SensorCounts } from '../../tally.ts';
import type { ReplayConfig } from '../schema.ts';
import type { SourceHost, SourceStatus } from '../source.ts';
import { Player } from './player.ts';

/**
 * Each pass of a loop starts on a multiple of this, so that it has the same alignment to the frame grid as the first.
 */
const LOOP_GRID: Seconds = 0.1;
/** A long pause in which no sensor sends is shortened, to just long enough for all sensors to go offline. */
const LONG_PAUSE: Seconds = 10;
const CLOSED_PAUSE: Seconds = 1.5;

const onGrid = (time: Seconds): Seconds => Math.floor(time / LOOP_GRID + 0.01) * LOOP_GRID;

export class Replay extends Player {
  /** The counts of the pass that is being read. */
  private counts: Counts | undefined;
  /** Where in the take the first pass begins. */
  private from: Seconds = 0;
  private span: Range | undefined;
  /** From playback time `at` on, the take's own times are earlier by `by`. */
  private shifts: { at: Seconds; by: Seconds }[] = [];
  private indexer: WorkerRpc | undefined;
  private index: TakeIndex | undefined;
  private copy: string | undefined;
  /** Set after the first pass, so that the take's warnings are logged only once. */
  private hasLoggedWarnings = false;
  private readonly firstSamples = new WeakSet<Sample>();
  private seeking: Promise<void> = Promise.resolve();

  constructor(
    name: string,
    private readonly config: ReplayConfig,
    host: SourceHost,
  ) {
    super(name, config.speed, host);
  }

  override status(): SourceStatus {
    void this.buildIndex();
    const position = this.reached - (this.shifts.findLast(({ at }) => at <= this.reached)?.by ?? -this.from);
    return {
      ...super.status(),
      skipped: this.counts?.skipped ?? 0,
      playback: { paused: this.isPaused, position, duration: this.index?.duration ?? null, span: this.span },
    };
  }

  override async stop(): Promise<void> {
    await Promise.all([super.stop(), this.indexer?.close()]);
    if (this.copy) await rm(this.copy, { force: true }).catch(() => {});
  }

  /** Seeking outside the looped span ends that loop. */
  seek(to: Seconds): Promise<void> {
    void this.buildIndex();
    if (this.span && !(to >= this.span[0] && to < this.span[1])) this.span = undefined;
    this.seeking = this.seeking.then(() => {
      this.from = onGrid(Math.min(to, this.index?.duration ?? Infinity));
      return this.restart();
    });
    return this.seeking;
  }

  /** Loops a span of the take. With no span, playback continues from the current position. */
  loopSpan(span: Range | undefined): Promise<void> {
    this.span = span;
    return this.seek(span?.[0] ?? this.status().playback?.position ?? 0);
  }

  /** Whether a sample is the first that it plays: at its start, after a seek, or in another pass of a loop. */
  beginsWith(sample: Sample): boolean {
    return this.firstSamples.has(sample);
  }

  countsOf(sensor: string): SensorCounts | undefined {
    return this.counts?.sensors.get(sensor);
  }

  protected async *batches(): AsyncIterable<Sample[]> {
    const { config, span } = this;
    const [again, until] = span ? [onGrid(span[0]), span[1]] : [0, Infinity];
    let { from } = this;
    this.shifts = [];
    let end: Seconds = 0;
    let start: Seconds = -from;
    for (;;) {
      const log = this.hasLoggedWarnings || from > 0 ? SILENT : this.host.log;
      const begun = new Set<string>();
      const take = readFrom(config.files, { ...config, log }, this.startPointAt(from), (counts) => {
        this.counts = counts;
      });
      for await (const whole of take) {
        const batch = span ? whole.filter(({ time }) => time < until) : whole;
        for (const sample of batch) {
          const pause = start + sample.time - end;
          if (pause > LONG_PAUSE) start -= Math.floor(pause - CLOSED_PAUSE);
          sample.time += start;
          if (this.shifts.at(-1)?.by !== start)
            this.shifts = [...this.shifts.slice(-63), { at: sample.time, by: start }];
          // Without a cut, the jump at the loop point would look like a hit by every dancer at once, and give a false
          // lag.
          if (!begun.has(sample.sensor)) sample.cut = true;
          if (begun.size === 0) this.firstSamples.add(sample);
          begun.add(sample.sensor);
          end = sample.time;
        }
        yield batch;
        if (batch.length < whole.length) break;
      }
      this.hasLoggedWarnings = true;
      if (!(config.loop || span) || (begun.size === 0 && from === again)) return;
      from = again;
      end = onGrid(end) + LOOP_GRID;
      start = end - from;
    }
  }

  private startPointAt(from: Seconds): StartPoint {
    const { index, copy: path } = this;
    const offset = from > 0 ? index?.offsets[index.ends.findIndex((last) => last >= from)] : undefined;
    return { from, copy: path && offset !== undefined ? { path, offset } : undefined };
  }

  /** Indexes the take. This is done only on demand, since it may read the whole take. */
  private async buildIndex(): Promise<void> {
    if (this.indexer || this.isStopped) return;
    this.indexer = new WorkerRpc(true);
    try {
      this.copy = join(scratchFolder(), randomUUID());
    } catch {
      // Without disk space for a copy, seeking still works but is slower.
    }
    // Errors are ignored here, since playback meets and reports them too.
    this.index = await indexInWorker(this.indexer, this.config.files, this.config, this.copy).catch(() => undefined);
    await this.indexer.close();
  }
}
