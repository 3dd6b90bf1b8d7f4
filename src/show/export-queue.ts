import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, UserError } from '../base/problem.ts';
import { runInProcess } from '../base/process-rpc.ts';
import { scratchFolder } from '../base/scratch.ts';
import type { Config } from '../config/schema.ts';
import { makesSound, sendsMidi } from '../mapping/audio/files.ts';
import type { ExportJob, ExportKind } from '../protocol/index.ts';

const CLI = new URL('../../dist/cli/main.js', import.meta.url);
const SUFFIXES: Record<ExportKind, string> = {
  features: '-features.csv',
  midi: '.mid',
  audio: '.wav',
  report: '-report.html',
};
const MAX_JOBS = 8;

/** Runs in a child process. It runs `tutti analyze` itself, so that a download is exactly what the command gives. */
export async function runAnalyze(
  take: string,
  kind: ExportKind,
  config: Config,
  resultFile: string,
  followsCues = true,
  folder = '.',
): Promise<void> {
  const configFile = join(dirname(resultFile), 'show.json');
  // The take stands in for the show's sources. Without a source, a mapping from one of its own columns would be refused.
  await writeFile(configFile, JSON.stringify({ ...config, sources: { take: { type: 'replay', files: [take] } } }));
  const flags = kind === 'features' ? [] : [`--${kind}`, resultFile, '--select', '/ensemble/level'];
  flags.push('--folder', folder);
  if (!followsCues) flags.push('--no-cues');
  process.argv = [process.execPath, fileURLToPath(CLI), 'analyze', take, '--config', configFile, ...flags];
  await import(CLI.href);
}

interface Job extends ExportJob {
  cancellation: AbortController;
  resultFile?: string;
}

/** Exports takes as features, MIDI files, audio and reports, one at a time, and keeps the latest results for download. */
export class ExportQueue {
  private jobs: Job[] = [];
  private queue: Promise<void> = Promise.resolve();
  private lastId = 0;

  /** @param folder The show's folder, which holds its audio files. */
  constructor(private readonly folder = '.') {}

  list(): ExportJob[] {
    return this.jobs.map(({ cancellation, resultFile, ...job }) => ({
      ...job,
      progress: job.state === 'done' ? 1 : Number(job.progress.toFixed(3)),
    }));
  }

  /**
   * Queues an export, and returns its id.
   * @param file The take's name in the list of takes.
   * @param take Its full path.
   * @param followsCues False if the operator has overridden the take's scene changes and holds.
   */
  add(file: string, take: string, product: ExportKind, config: Config, followsCues = true): number {
    if (product === 'audio' && !makesSound(config))
      throw new UserError('This show plays nothing on an audio or a MIDI output. Add an instrument, and try again.');
    if (product === 'midi' && !sendsMidi(config))
      throw new UserError('This show plays nothing on a MIDI output. Add an instrument that does, and try again.');
    if (this.jobs.length >= MAX_JOBS) {
      const oldest = this.jobs.find(({ state }) => state === 'done' || state === 'failed');
      if (!oldest) throw new UserError(`${MAX_JOBS} downloads are being prepared. Wait for one of them to finish.`);
      this.cancel(oldest.id);
    }
    const id = ++this.lastId;
    const job: Job = { id, file, product, state: 'waiting', progress: 0, cancellation: new AbortController() };
    this.jobs.push(job);
    this.queue = this.queue.then(() => this.run(job, take, config, followsCues));
    return id;
  }

  /** The path of a finished export. */
  resultOf(id: number): string {
    const job = this.jobs.find((each) => each.id === id);
    if (job?.state !== 'done' || !job.resultFile)
      throw new UserError('That download is not ready, or has been removed. Request it again.');
    return job.resultFile;
  }

  /** Stops an export if it is running, and removes it and its files. */
  cancel(id: number): void {
    const job = this.jobs.find((each) => each.id === id);
    if (!job) return;
    this.jobs = this.jobs.filter((each) => each !== job);
    job.cancellation.abort();
    if (job.state !== 'working') this.deleteFiles(job);
  }

  close(): Promise<void> {
    for (const { id } of this.jobs) this.cancel(id);
    return this.queue;
  }

  private async run(job: Job, take: string, config: Config, followsCues: boolean): Promise<void> {
    const { signal } = job.cancellation;
    if (signal.aborted) return;
    job.state = 'working';
    try {
      const resultFile = join(
        await mkdtemp(join(scratchFolder(), 'export-')),
        parse(take).name + SUFFIXES[job.product],
      );
      job.resultFile = resultFile;
      await runInProcess(
        import.meta.url,
        runAnalyze,
        [take, job.product, config, resultFile, followsCues, this.folder],
        {
          signal,
          env: { TUTTI_PROGRESS: '1' },
          stdoutFile: job.product === 'features' ? resultFile : undefined,
          onProgress: (fraction) => {
            job.progress = fraction;
          },
        },
      );
      job.state = 'done';
    } catch (error) {
      job.state = 'failed';
      job.problem = messageOf(error).replaceAll(take, basename(take));
    }
    if (signal.aborted) this.deleteFiles(job);
  }

  private deleteFiles({ resultFile }: Job): void {
    if (resultFile) rm(dirname(resultFile), { recursive: true, force: true, maxRetries: 5 }).catch(() => {});
  }
}
