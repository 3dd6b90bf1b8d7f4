import type { JSX } from 'preact';
import type { ShowList } from '../../../base/protocol-files.ts';
import { draft, isUnsaved, openShow } from '../config/draft.ts';
import { complain } from '../link/api.ts';
import { usePolled } from '../link/polled.ts';
import { status } from '../link/status.ts';
import { AddSensorsButton } from '../sensors/add.tsx';
import { showName } from '../words/files.ts';

const MAX_OFFERED = 3;

function SavedShows(): JSX.Element {
  const shows = usePolled<ShowList>('shows', 10_000)?.shows.slice(0, MAX_OFFERED) ?? [];
  return (
    <>
      {shows.map(({ file }) => (
        <button key={file} type="button" class="primary" onClick={() => openShow(file).catch(complain)}>
          Open {showName(file)}
        </button>
      ))}
    </>
  );
}

/** The next step, for as long as the demo's dancers have the stage. */
export function Welcome(): JSX.Element | null {
  if (!status.value?.simulated || !draft.value || draft.value.file) return null;
  return (
    <div class="card welcome">
      <p class="grow">These dancers are simulated. Bring in your own: a phone each is enough.</p>
      {!isUnsaved.value && <SavedShows />}
      <AddSensorsButton />
    </div>
  );
}
