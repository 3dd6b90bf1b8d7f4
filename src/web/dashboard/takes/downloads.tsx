import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { EXPORT_KINDS, type ExportJob, type ExportKind } from '../../../base/protocol-files.ts';
import { complain, post, token } from '../link/api.ts';
import { command } from '../link/status.ts';
import { Problem } from '../parts/problem.tsx';

const WORDS: Record<ExportKind, string> = { features: 'Features (CSV)', midi: 'MIDI file', report: 'Rehearsal report' };

/** Those that this page asked for, and has not fetched yet. */
const awaited = new Set<number>();

const linkTo = (id: number): string => `/api/takes/made?id=${id}&token=${encodeURIComponent(token.value)}`;

/** Each download starts by itself once it has been made. */
export function useDownloads(makings: ExportJob[]): void {
  useEffect(() => {
    for (const { id, state } of makings)
      if (state === 'done' && awaited.delete(id))
        Object.assign(document.createElement('a'), { href: linkTo(id), download: '' }).click();
  }, [makings]);
}

export function Downloads({ file, makings }: { file: string; makings: ExportJob[] }): JSX.Element {
  const make = (product: ExportKind): Promise<unknown> =>
    post<{ id: number }>('takes/make', { file, product }).then(({ id }) => awaited.add(id), complain);
  return (
    <section class="card">
      <h2>Download</h2>
      <p class="quiet">Each is made with the show as it is now, in the scene that plays. The show goes on meanwhile.</p>
      {EXPORT_KINDS.map((product) => {
        const making = makings.findLast((each) => each.file === file && each.product === product);
        const isBusy = making?.state === 'waiting' || making?.state === 'working';
        return (
          <div key={product}>
            <div class="group product">
              <button type="button" disabled={isBusy} onClick={() => make(product)}>
                {WORDS[product]}
              </button>
              {isBusy && (
                <>
                  {/* With no value it shows work of unknown length, as while the take is first read through. */}
                  <progress
                    aria-label={`Making: ${WORDS[product]}`}
                    {...(making.progress > 0 && { value: making.progress })}
                  />
                  <button type="button" class="small" onClick={() => command('takes/cancel', { id: making.id })}>
                    Cancel
                  </button>
                </>
              )}
              {making?.state === 'done' && (
                <a href={linkTo(making.id)} download="">
                  Ready: fetch it again
                </a>
              )}
            </div>
            <Problem text={making?.problem} />
          </div>
        );
      })}
    </section>
  );
}
