import type { JSX } from 'preact';
import { draft, isUnsaved, openShow } from '../config/draft.ts';
import { showError } from '../connection/api.ts';
import { status } from '../connection/status.ts';
import { useReply } from '../connection/use-reply.ts';
import { AddSensorsButton } from '../sensors/add.tsx';
import { titleOfShow } from '../text/files.ts';
import { PiecesButton } from './pieces.tsx';

const MAX_OFFERED = 3;

function SavedShows(): JSX.Element {
  const shows = useReply('GET /api/shows', {})?.shows.slice(0, MAX_OFFERED) ?? [];
  return (
    <>
      {shows.map(({ file }) => (
        <button key={file} type="button" class="primary" onClick={() => openShow(file).catch(showError)}>
          Open {titleOfShow(file)}
        </button>
      ))}
    </>
  );
}

/** Suggests the next step while the demo's simulated dancers are playing. */
export function Welcome(): JSX.Element | null {
  if (!status.value?.simulated || !draft.value || draft.value.file) return null;
  return (
    <div class="card welcome">
      <p class="grow">These dancers are simulated. Bring in your own: a phone each is enough.</p>
      {!isUnsaved.value && <SavedShows />}
      <PiecesButton />
      <AddSensorsButton />
    </div>
  );
}
