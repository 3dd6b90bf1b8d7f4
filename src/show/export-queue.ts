import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, open, rm, writeFile } from 'node:fs/promises';
import { constants, setPriority } from 'node:os';
import { basename, join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, UserError } from '../base/problem.ts';
import type { ExportJob, ExportKind } from '../base/protocol-files.ts';
import { scratchFolder } from '../base/scratch.ts';
import { WorkerRpc } from '../base/worker-rpc.ts';
import type { Config } from '../config/schema.ts';
import { entriesOf } from '../mapping/schema.ts';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const ENDINGS: Record<ExportKind, string> = { features: '-features.csv', midi: '.mid', report: '-report.html' };
const MAX_KEPT = 8;
/** The places in what the show's thread and the workshop's share. */
const [PROGRESS, CHILD] = [0, 1];

/** Runs `tutti analyze`, so that a download is just what the command gives. Starting a process takes too long for the show's thread. */
export async function analyzeApart(
  take: string,
  product: ExportKind,
  config: Config,
  result: string,
  shared: Float64Array,
): Promise<void> {
  const show = join(parse(result).dir, 'show.json');
  await writeFile(show, JSON.stringify({ ...config, sources: {} }));
  const table = product === 'features' ? await open(result, 'w') : undefined;
  const flags = table ? [] : [`--${product}`, result, '--select', '/ensemble/level'];
  try {
    const child = fork(MAIN, ['analyze', take, '--config', show, ...flags], {
      execArgv: [],
      env: { ...process.env, TUTTI_PROGRESS: '1' },
      stdio: ['ignore', table?.fd ?? 'ignore', 'pipe', 'ipc'],
    });
    let said = '';
    child.stderr?.on('data', (text) => (said = (said + text).slice(-2000)));
    child.on('message', (share) => (shared[PROGRESS] = Number(share)));
    shared[CHILD] = child.pid ?? 0;
    if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
    const [code] = await once(child, 'close');
    if (code !== 0)
      throw new UserError(said.trim().split('\n').at(-1)?.replaceAll(take, basename(take)) || 'It was stopped.');
  } finally {
    shared[CHILD] = 0;
    await table?.close();
  }
}

interface Job extends Omit<ExportJob, 'progress'> {
  shared: Float64Array;
  result?: string;
}

/** Makes features, MIDI files and reports of takes, one at a time, and keeps the latest to be fetched. */
export class ExportQueue {
  private readonly thread = new WorkerRpc(true);
  private jobs: Job[] = [];
  private queue: Promise<void> = Promise.resolve();
  private count = 0;

  get makings(): ExportJob[] {
    return this.jobs.map(({ shared, result, ...job }) => ({
      ...job,
      progress: job.state === 'done' ? 1 : Number(shared[PROGRESS].toFixed(3)),
    }));
  }

  /** Returns its id. */
  make(file: string, take: string, product: ExportKind, config: Config): number {
    if (
      product === 'midi' &&
      !entriesOf(config).some(({ config: { to } }) => config.outputs[to.output ?? '']?.type === 'midi')
    )
      throw new UserError('This show plays nothing on a MIDI output. Add an instrument that does, and try again.');
    if (this.jobs.length >= MAX_KEPT) {
      const oldest = this.jobs.find(({ state }) => state === 'done' || state === 'failed');
      if (!oldest) throw new UserError(`${MAX_KEPT} downloads are being made. Wait for one of them.`);
      this.cancel(oldest.id);
    }
    const shared = new Float64Array(new SharedArrayBuffer(16));
    const job: Job = { id: ++this.count, file, product, state: 'waiting', shared };
    this.jobs.push(job);
    this.queue = this.queue.then(() => this.work(job, take, config));
    return job.id;
  }

  /** The path of what has been made. */
  resultOf(id: number): string {
    const job = this.jobs.find((each) => each.id === id);
    if (job?.state !== 'done' || !job.result)
      throw new UserError('That download is not ready, or is gone. Make it again.');
    return job.result;
  }

  /** Stops it if it is being made, and forgets it. */
  cancel(id: number): void {
    const job = this.jobs.find((each) => each.id === id);
    this.jobs = this.jobs.filter((each) => each !== job);
    try {
      if (job?.shared[CHILD]) process.kill(job.shared[CHILD]);
    } catch {
      // It has just ended by itself.
    }
    if (job && job.state !== 'working') this.discard(job);
  }

  close(): Promise<void> {
    for (const { id } of this.jobs) this.cancel(id);
    return this.thread.close();
  }

  private async work(job: Job, take: string, config: Config): Promise<void> {
    if (!this.jobs.includes(job)) return;
    job.state = 'working';
    try {
      job.result = join(await mkdtemp(join(scratchFolder(), 'made-')), parse(take).name + ENDINGS[job.product]);
      await this.thread.run(import.meta.url, analyzeApart, [take, job.product, config, job.result, job.shared]);
      job.state = 'done';
    } catch (error) {
      job.state = 'failed';
      job.problem = messageOf(error);
    }
    if (!this.jobs.includes(job)) this.discard(job);
  }

  private discard({ result }: Job): void {
    if (result) rm(parse(result).dir, { recursive: true, force: true, maxRetries: 5 }).catch(() => {});
  }
}
