import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { EXPORT_KINDS } from '../../../protocol/constants.ts';
import type { ExportJob, ExportKind } from '../../../protocol/index.ts';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { showError, tutti } from '../connection/api.ts';
import { command } from '../connection/status.ts';

const LABELS: Record<ExportKind, string> = {
  features: 'Features (CSV)',
  midi: 'MIDI file',
  audio: 'Audio (WAV)',
  report: 'Rehearsal report',
};

/** The ids of the exports that this page requested and has not downloaded yet. */
const pendingDownloads = new Set<number>();

const linkTo = (id: number): string => tutti.urlOf('GET /api/takes/made', { id });

/** Starts each download automatically when its export is finished. */
export function useDownloads(jobs: ExportJob[]): void {
  useEffect(() => {
    for (const { id, state } of jobs)
      if (state === 'done' && pendingDownloads.delete(id))
        Object.assign(document.createElement('a'), { href: linkTo(id), download: '' }).click();
  }, [jobs]);
}

export function Downloads({ file, jobs }: { file: string; jobs: ExportJob[] }): JSX.Element {
  const startExport = (product: ExportKind): Promise<unknown> =>
    tutti.request('POST /api/takes/make', { file, product }).then(({ id }) => pendingDownloads.add(id), showError);
  return (
    <section class="card">
      <h2>Download</h2>
      <p class="muted">
        Exports use the music as it is now, and the take's scene changes. The show keeps playing meanwhile.
      </p>
      {EXPORT_KINDS.map((product) => {
        const job = jobs.findLast((each) => each.file === file && each.product === product);
        const isBusy = job?.state === 'waiting' || job?.state === 'working';
        return (
          <div key={product}>
            <div class="group export">
              <button type="button" disabled={isBusy} onClick={() => startExport(product)}>
                {LABELS[product]}
              </button>
              {isBusy && (
                <>
                  {/* With no value it shows work of unknown length, as while the take is first read through. */}
                  <progress
                    aria-label={`Making: ${LABELS[product]}`}
                    {...(job.progress > 0 && { value: job.progress })}
                  />
                  <button type="button" class="small" onClick={() => command('takes/cancel', { id: job.id })}>
                    Cancel
                  </button>
                </>
              )}
              {job?.state === 'done' && (
                <a href={linkTo(job.id)} download="">
                  Ready: download it again
                </a>
              )}
            </div>
            <ProblemNotice text={job?.problem} />
          </div>
        );
      })}
    </section>
  );
}
