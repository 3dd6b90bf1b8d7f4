import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { NameDialog } from '../components/name-dialog.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { draft, isUnsaved, openShow, save, saveAs } from '../config/draft.ts';
import { useReply } from '../connection/use-reply.ts';
import { formatDate, titleOfShow } from '../text/files.ts';
import { Settings } from './settings.tsx';

export function openSaveAsDialog(): void {
  openDialog(
    <NameDialog title="Save the show" action="Save" onName={saveAs}>
      <p class="muted">It becomes a file in the folder in which Tutti runs, and is offered at the next start.</p>
    </NameDialog>,
  );
}

function Shows(): JSX.Element {
  const list = useReply('GET /api/shows', {});
  /** The show to open once the user has decided about unsaved changes. Without a file, it is a new show. */
  const pendingSwitch = useSignal<{ file?: string } | undefined>(undefined);
  const problem = useSignal<string | undefined>(undefined);
  const currentFile = draft.value?.file;
  function switchTo(file: string | undefined, discard?: true): void {
    openShow(file, discard).then(
      () => {
        closeDialog();
        // That view offers the starter pieces to an empty show.
        if (file === undefined) location.hash = '#music';
      },
      ({ message }) => (problem.value = message),
    );
  }
  function requestSwitch(file?: string): void {
    if (file !== undefined && file === currentFile) closeDialog();
    else if (isUnsaved.value) pendingSwitch.value = { file };
    else switchTo(file);
  }
  return (
    <Dialog title={`Shows${list ? ` in ${list.folder}` : ''}`}>
      {/* Above the list, which comes a moment later and would move them from under the pointer. */}
      <div class="group">
        <button type="button" onClick={() => requestSwitch()}>
          New show
        </button>
        <button type="button" onClick={openSaveAsDialog}>
          Save under a new name
        </button>
        <button type="button" class="push-right" onClick={() => openDialog(<Settings />)}>
          Settings
        </button>
      </div>
      <ProblemNotice text={problem.value} />
      {pendingSwitch.value && isUnsaved.value && (
        <ProblemNotice text="This show has changes that are not saved.">
          <button type="button" onClick={currentFile ? save : openSaveAsDialog}>
            Save them
          </button>
          <button type="button" onClick={() => switchTo(pendingSwitch.value?.file, true)}>
            Discard them and continue
          </button>
        </ProblemNotice>
      )}
      <ul class="option-list single">
        {list?.shows.map(({ file, modified }) => (
          <li key={file}>
            <button type="button" aria-current={file === currentFile} onClick={() => requestSwitch(file)}>
              <span class="grow">
                <b>{titleOfShow(file)}</b>
                <small>Saved {formatDate(modified)}</small>
              </span>
              {file === currentFile && <span class="tag good">Playing</span>}
            </button>
          </li>
        ))}
      </ul>
      {list?.shows.length === 0 && <p class="muted">No show has been saved here yet.</p>}
    </Dialog>
  );
}

export const ShowsButton = (): JSX.Element | null =>
  draft.value ? (
    <button type="button" class="show" title="Open a show, or begin a new one" onClick={() => openDialog(<Shows />)}>
      <span class="muted">Show</span> <bdi>{draft.value.file ? titleOfShow(draft.value.file) : 'Untitled'}</bdi> ▾
    </button>
  ) : null;
