import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { isCrowd } from '../../base/load-policy.ts';
import { lowerThreadPriority } from '../../base/priority.ts';
import { type Log, messageOf } from '../../base/problem.ts';
import { connectEvents, type Emit, withTransfer } from '../../base/rpc.ts';
import type { Seconds } from '../../base/units.ts';
import { WorkerRpc } from '../../base/worker-rpc.ts';
import { type Packed, unpack } from '../packing.ts';
import type { SensorCounts } from '../tally.ts';
import { BatchQueue, SampleBatcher } from './batching.ts';
import type { PhoneUpdate, SenderEvent, Source, SourceHost, SourceStatus } from './source.ts';

const REPORT_MS = 200;
/** With more sensors than this, their counts are included in proportionally fewer reports. */
const SENSORS_PER_REPORT = 100;
const RESTART_MS = 500;

interface Report {
  status: SourceStatus;
  accessCode?: string;
  counts?: Map<string, SensorCounts>;
}

/** What the source's thread sends to the live thread. */
interface SourceEvents {
  samples(batch: Packed): void;
  sender(sensor: string, event: SenderEvent): void;
  report(report: Report): void;
  log(level: keyof Log, message: string): void;
}

interface ControlEvents {
  stop(): void;
  phones(update: PhoneUpdate): void;
}

export interface SourceSetup {
  name: string;
  config: unknown;
  speed: number;
  /** The same instant on the show's clock and on `process.hrtime`, which all threads share. */
  showTime: Seconds;
  hrtime: bigint;
}

type SourceClass<Config> = new (name: string, config: Config, host: SourceHost) => Source & { code?: { text: string } };

/** Runs a source on this worker thread until its `WorkerSource` stops it. */
export async function runSource<Config>(
  SourceClass: SourceClass<Config>,
  port: MessagePort,
  { name, config, speed, showTime, hrtime }: SourceSetup,
): Promise<void> {
  let stop = (): void => {};
  const stopped = new Promise<void>((resolve) => {
    stop = resolve;
  });
  const emit: Emit<SourceEvents> = connectEvents<SourceEvents, ControlEvents>(port, {
    stop,
    phones: (update) => source.updatePhones?.(update),
  });
  const now = (): Seconds => showTime + (Number(process.hrtime.bigint() - hrtime) / 1e9) * speed;
  const sensors = new Set<string>();
  let reports = 0;
  const batcher = new SampleBatcher((batch) => {
    for (const sensor of batch.sensors) sensors.add(sensor);
    emit('samples', withTransfer(batch, [batch.numbers.buffer]));
  });
  const collectCounts = (): Map<string, SensorCounts> => {
    const all = new Map<string, SensorCounts>();
    for (const sensor of sensors) {
      const counts = source.countsOf(sensor);
      if (counts) all.set(sensor, counts);
      else sensors.delete(sensor);
    }
    return all;
  };
  const report = (): void => {
    batcher.sensorCount = sensors.size;
    if (isCrowd(sensors.size)) lowerThreadPriority('BELOW_NORMAL');
    const counts = ++reports % Math.ceil(sensors.size / SENSORS_PER_REPORT) === 0 ? collectCounts() : undefined;
    emit('report', { status: source.status(), accessCode: source.code?.text, counts });
  };
  // A message usually announces a change of status, so the new status is sent ahead of it.
  const logAt = (level: keyof Log) => (message: string) =>
    queueMicrotask(() => {
      report();
      emit('log', level, message);
    });
  const source = new SourceClass(name, config as Config, {
    log: { info: logAt('info'), warn: logAt('warn') },
    speed,
    now,
    startTime: now,
    onSender: (_, sensor, event) => emit('sender', sensor, event),
    deliver: (_, samples) => batcher.push(samples),
  });
  const reportTimer = setInterval(report, REPORT_MS);
  source.start();
  await stopped;
  clearInterval(reportTimer);
  await source.stop();
}

/** The live thread's proxy for a source that runs on its own thread, because its messages may be large or numerous. */
export class WorkerSource implements Source {
  readonly mayBeCrowd = true;
  private readonly thread = new WorkerRpc();
  private report: Report = { status: { state: 'waiting', skipped: 0 } };
  private emit: Emit<ControlEvents> | undefined;
  private running: Promise<void> | undefined;
  private isStopped = false;
  private readonly backlog = new BatchQueue<Packed>(
    (batch) => this.host.deliver(this, unpack(batch)),
    () =>
      this.host.log.warn(
        `Source "${this.name}" receives more samples than Tutti can process, so some are dropped. Lower "features.rate", or connect fewer sensors.`,
      ),
  );
  private onAttempt = (): void => {};
  /** Resolves when the source has opened, or has logged why it could not. */
  protected readonly firstAttempt = new Promise<void>((resolve) => {
    this.onAttempt = resolve;
  });

  /** @param job A function that calls `runSource`, and that `module` exports. */
  constructor(
    private readonly module: string,
    private readonly job: (port: MessagePort, setup: SourceSetup) => Promise<void>,
    private readonly name: string,
    private readonly config: unknown,
    private readonly host: SourceHost,
  ) {}

  get accessCode(): string | undefined {
    return this.report.accessCode;
  }

  start(): void {
    this.running = this.run();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.emit?.('stop');
    await this.running;
    await this.thread.close();
  }

  status(): SourceStatus {
    return this.report.status;
  }

  updatePhones(update: PhoneUpdate): void {
    this.emit?.('phones', update);
  }

  countsOf(sensor: string): SensorCounts | undefined {
    return this.report.counts?.get(sensor);
  }

  private async run(): Promise<void> {
    const { name, config, host } = this;
    while (!this.isStopped) {
      const { port1, port2 } = new MessageChannel();
      this.emit = connectEvents<ControlEvents, SourceEvents>(port1, {
        samples: (batch) => this.backlog.push(batch),
        sender: (sensor, event) => host.onSender?.(this, sensor, event),
        report: (report) => {
          this.report = { ...report, counts: report.counts ?? this.report.counts };
        },
        log: (level, message) => {
          host.log[level](message);
          this.onAttempt();
        },
      });
      const setup = { name, config, speed: host.speed, showTime: host.now(), hrtime: process.hrtime.bigint() };
      try {
        await this.thread.run(this.module, this.job, [port2, setup], [port2]);
      } catch (error) {
        const problem = `Source "${name}" is restarting after an internal error in Tutti. Please report it: ${messageOf(error)}`;
        if (problem !== this.report.status.problem) host.log.warn(problem);
        this.report = { status: { state: 'waiting', problem, skipped: 0 } };
        this.onAttempt();
        await Promise.all([this.thread.close(), sleep(RESTART_MS)]);
      }
      port1.close();
    }
  }
}
