import { Fault, messageOf } from '../../../base/problem.ts';
import { INSTANT, type Seconds } from '../../../base/units.ts';
import type { Sample } from '../../sample.ts';
import type { SensorCounts } from '../../tally.ts';
import type { Source, SourceHost, SourceStatus } from '../source.ts';

/** How far ahead of the present samples are read, in real time. */
const READ_AHEAD: Seconds = 0.25;
/** If playback falls further behind than this in real time, it resumes from where it stopped instead of catching up. */
const STALL: Seconds = 0.5;
const NONE: readonly Sample[] = [];

/** A source that plays recorded or generated samples in real time, with only a short read-ahead in memory. */
export abstract class Player implements Source {
  private readonly fault: Fault;
  private queue: Sample[] = [];
  private played = 0;
  /** When time 0 of the samples is on the show's clock. */
  private origin: Seconds | undefined;
  private state: SourceStatus['state'] = 'waiting';
  protected isStopped = false;
  private exhausted = false;
  /** The original time of the last sample that was played. */
  protected reached: Seconds = 0;
  protected isPaused = false;
  private wantMore: (() => void) | undefined;
  private reading: Promise<void> | undefined;
  /** Seconds on the show's clock for each second of the samples. */
  private readonly timeScale: number;

  constructor(
    protected readonly name: string,
    speed: number,
    protected readonly host: SourceHost,
  ) {
    this.fault = new Fault(host.log);
    this.timeScale = host.speed / speed;
  }

  /** Yields batches of samples in order of time from 0. An empty batch gives the player a chance to stop. */
  protected abstract batches(): AsyncIterable<Sample[]> | Iterable<Sample[]>;

  abstract countsOf(sensor: string): SensorCounts | undefined;

  start(): void {
    this.reading = this.read();
  }

  stop(): Promise<void> {
    this.isStopped = true;
    return this.halt();
  }

  pause(isPaused: boolean): void {
    if (isPaused === this.isPaused) return;
    this.isPaused = isPaused;
    if (isPaused || this.origin === undefined) return;
    this.origin = this.host.startTime() - (this.queue[this.played]?.time ?? this.reached) * this.timeScale;
    this.host.deliver(this, NONE);
  }

  /** Restarts playback with a new call to `batches`. */
  protected async restart(): Promise<void> {
    await this.halt();
    if (this.isStopped) return;
    this.state = 'waiting';
    this.played = this.reached = 0;
    this.origin = undefined;
    this.exhausted = false;
    this.start();
  }

  private async halt(): Promise<void> {
    this.state = 'ended';
    this.queue = [];
    this.wantMore?.();
    await this.reading;
  }

  status(): SourceStatus {
    return { state: this.state, problem: this.fault.message, skipped: 0 };
  }

  get due(): Seconds {
    const next = this.queue[this.played];
    return next && !this.isPaused && this.origin !== undefined ? this.origin + next.time * this.timeScale : Infinity;
  }

  poll(upTo: Seconds, now: Seconds): readonly Sample[] {
    if (this.origin === undefined || this.due > upTo + INSTANT) return NONE;
    // The origin moves by whole seconds, so that samples on the frame grid stay on it.
    if (now - this.due > STALL * this.host.speed) this.origin += Math.ceil(now - this.due);
    const samples: Sample[] = [];
    for (let time = this.due; time <= upTo + INSTANT; time = this.due) {
      const sample = this.queue[this.played++];
      this.reached = sample.time;
      sample.time = time;
      samples.push(sample);
    }
    if (!this.hasEnough(now)) this.wantMore?.();
    this.finishIfPlayed();
    return samples;
  }

  private hasEnough(now: Seconds): boolean {
    if (this.played === this.queue.length) return false;
    const last = this.queue[this.queue.length - 1].time * this.timeScale;
    const from = this.origin === undefined || this.isPaused ? this.reached * this.timeScale : now - this.origin;
    return last > from + READ_AHEAD * this.host.speed;
  }

  private async read(): Promise<void> {
    try {
      for await (const batch of this.batches()) {
        if (this.state === 'ended') return;
        if (batch.length === 0) continue;
        this.queue = this.queue.slice(this.played).concat(batch);
        this.played = 0;
        if (!this.hasEnough(this.host.now())) {
          // Yields to timers and sockets, in case samples are produced more slowly than they are played.
          await new Promise(setImmediate);
          if (this.origin !== undefined) this.host.deliver(this, NONE);
          continue;
        }
        await new Promise<void>((resolve) => {
          this.wantMore = resolve;
          this.play();
        });
      }
    } catch (error) {
      this.fault.raise(`Source "${this.name}" stops: ${messageOf(error)}`);
    }
    if (this.state === 'ended') return;
    this.exhausted = true;
    this.play();
    this.finishIfPlayed();
  }

  private play(): void {
    this.origin ??= this.host.startTime();
    if (this.state === 'waiting') this.state = 'running';
    this.host.deliver(this, NONE);
  }

  private finishIfPlayed(): void {
    if (!this.exhausted || this.played < this.queue.length || this.state !== 'running') return;
    this.state = this.fault.message ? 'failed' : 'ended';
    if (this.state === 'ended') this.host.log.info(`Source "${this.name}" has played to its end.`);
  }
}
