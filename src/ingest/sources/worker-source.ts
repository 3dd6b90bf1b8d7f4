import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { CROWD, lowerThreadPriority } from '../../base/priority.ts';
import { messageOf } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import { WorkerRpc } from '../../base/worker-rpc.ts';
import { type Packed, unpack } from '../packing.ts';
import type { SensorCounts } from '../tally.ts';
import { Backlog, Gatherer } from './handover.ts';
import type { Source, SourceHost, SourceStatus } from './source.ts';

const REPORT_MS = 200;
/** The counts of more sensors than this are reported less often. */
const SENSORS_A_REPORT = 100;
const RESTART_MS = 500;

interface Report {
  status: SourceStatus;
  /** What its senders must give. */
  code?: { text: string };
  counts?: Map<string, SensorCounts>;
}

type News = { samples: Packed } | { level: 'info' | 'warn'; message: string } | Report;

/** Which source to run, and one instant on the show's clock and on the process's. */
export interface Setting {
  name: string;
  config: unknown;
  speed: number;
  time: Seconds;
  at: bigint;
}

type Kind<Config> = new (name: string, config: Config, host: SourceHost) => Source & Pick<Report, 'code'>;

/** Runs a source on this thread until it is told to stop. */
export async function runApart<Config>(Kind: Kind<Config>, port: MessagePort, setting: Setting): Promise<void> {
  const { name, config, speed, time, at } = setting;
  const tell = (news: News): void => port.postMessage(news, 'samples' in news ? [news.samples.numbers.buffer] : []);
  const now = (): Seconds => time + (Number(process.hrtime.bigint() - at) / 1e9) * speed;
  const heard = new Set<string>();
  let reports = 0;
  const gatherer = new Gatherer((samples) => {
    for (const sensor of samples.sensors) heard.add(sensor);
    tell({ samples });
  });
  const counted = (): Map<string, SensorCounts> => {
    const counts = new Map<string, SensorCounts>();
    for (const sensor of heard) {
      const own = source.countsOf(sensor);
      if (own) counts.set(sensor, own);
      else heard.delete(sensor);
    }
    return counts;
  };
  const report = (): void => {
    gatherer.isCrowd = heard.size > CROWD;
    if (gatherer.isCrowd) lowerThreadPriority('BELOW_NORMAL');
    const counts = ++reports % Math.ceil(heard.size / SENSORS_A_REPORT) === 0 ? counted() : undefined;
    tell({ status: source.status(), code: source.code, counts });
  };
  const say = (level: 'info' | 'warn') => (message: string) =>
    queueMicrotask(() => {
      report();
      tell({ level, message });
    });
  const source = new Kind(name, config as Config, {
    log: { info: say('info'), warn: say('warn') },
    speed,
    now,
    startTime: now,
    deliver: (_, samples) => gatherer.push(samples),
  });
  const reporting = setInterval(report, REPORT_MS);
  source.start();
  await once(port, 'message');
  clearInterval(reporting);
  await source.stop();
}

/** Stands in the show for a source that runs on a thread of its own, since its messages may be large or many. */
export class WorkerSource implements Source {
  readonly mayBeCrowd = true;
  private readonly thread = new WorkerRpc();
  private report: Report = { status: { state: 'waiting', skipped: 0 } };
  private port: MessagePort | undefined;
  private running: Promise<void> | undefined;
  private isStopped = false;
  private readonly backlog = new Backlog<Packed>(
    (samples) => this.host.deliver(this, unpack(samples)),
    () =>
      this.host.log.warn(
        `Source "${this.name}" brings more samples than the show can take, and some are dropped. Lower "features.rate", or let fewer join.`,
      ),
  );
  private onWord = (): void => {};
  /** Settles when it has opened, or has said why not. */
  readonly tried = new Promise<void>((resolve) => {
    this.onWord = resolve;
  });

  /** @param job Calls `runApart`, and is exported by `module`. */
  constructor(
    private readonly module: string,
    private readonly job: (port: MessagePort, setting: Setting) => Promise<void>,
    private readonly name: string,
    private readonly config: unknown,
    private readonly host: SourceHost,
  ) {}

  get code(): Report['code'] {
    return this.report.code;
  }

  start(): void {
    this.running = this.run();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.port?.postMessage('stop');
    await this.running;
    await this.thread.close();
  }

  status(): SourceStatus {
    return this.report.status;
  }

  countsOf(sensor: string): SensorCounts | undefined {
    return this.report.counts?.get(sensor);
  }

  private async run(): Promise<void> {
    const { name, config, host } = this;
    while (!this.isStopped) {
      const { port1, port2 } = new MessageChannel();
      this.port = port1.on('message', (news: News) => this.hear(news));
      const setting = { name, config, speed: host.speed, time: host.now(), at: process.hrtime.bigint() };
      try {
        await this.thread.run(this.module, this.job, [port2, setting], [port2]);
      } catch (error) {
        const problem = `Source "${name}" met a fault in Tutti itself, and starts again. Please report it: ${messageOf(error)}`;
        if (problem !== this.report.status.problem) host.log.warn(problem);
        this.report = { status: { state: 'waiting', problem, skipped: 0 } };
        this.onWord();
        await Promise.all([this.thread.close(), sleep(RESTART_MS)]);
      }
      port1.close();
    }
  }

  private hear(news: News): void {
    if ('samples' in news) this.backlog.push(news.samples);
    else if ('message' in news) {
      this.host.log[news.level](news.message);
      this.onWord();
    } else this.report = { ...news, counts: news.counts ?? this.report.counts };
  }
}
