import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { ShowList } from '../../../base/protocol-files.ts';
import { draft, isUnsaved, openShow, save, saveAs } from '../config/draft.ts';
import { usePolled } from '../link/polled.ts';
import { AskName } from '../parts/ask-name.tsx';
import { closeDialog, Dialog, openDialog } from '../parts/dialog.tsx';
import { Problem } from '../parts/problem.tsx';
import { dateWords, showName } from '../words/files.ts';
import { Settings } from './settings.tsx';

export function askToSave(): void {
  openDialog(
    <AskName title="Save the show" action="Save" onName={saveAs}>
      <p class="quiet">It becomes a file in the folder in which Tutti runs, and is offered at the next start.</p>
    </AskName>,
  );
}

function Shows(): JSX.Element {
  const list = usePolled<ShowList>('shows', 2000);
  /** What waits on an answer about unsaved changes. No file is a new show. */
  const wanted = useSignal<{ file?: string } | undefined>(undefined);
  const problem = useSignal<string | undefined>(undefined);
  const own = draft.value?.file;
  const go = (file: string | undefined): void =>
    void openShow(file).then(closeDialog, ({ message }) => (problem.value = message));
  function ask(file?: string): void {
    if (isUnsaved.value) wanted.value = { file };
    else go(file);
  }
  return (
    <Dialog title={`Shows${list ? ` in ${list.folder}` : ''}`}>
      {/* Above the list, which comes a moment later and would move them from under the pointer. */}
      <div class="group">
        <button type="button" onClick={() => ask()}>
          New show
        </button>
        <button type="button" onClick={askToSave}>
          Save under a new name
        </button>
        <button type="button" class="last" onClick={() => openDialog(<Settings />)}>
          Settings
        </button>
      </div>
      <Problem text={problem.value} />
      {wanted.value && isUnsaved.value && (
        <Problem text="This show has changes that are not saved.">
          <button type="button" onClick={own ? save : askToSave}>
            Save them
          </button>
          <button type="button" onClick={() => go(wanted.value?.file)}>
            Drop them and go on
          </button>
        </Problem>
      )}
      <ul class="offers single">
        {list?.shows.map(({ file, modified }) => (
          <li key={file}>
            <button type="button" aria-current={file === own} onClick={() => ask(file)}>
              <span class="grow">
                <b>{showName(file)}</b>
                <small>Saved {dateWords(modified)}</small>
              </span>
              {file === own && <span class="tag good">Playing</span>}
            </button>
          </li>
        ))}
      </ul>
      {list?.shows.length === 0 && <p class="quiet">No show has been saved here yet.</p>}
    </Dialog>
  );
}

export const ShowsButton = (): JSX.Element | null =>
  draft.value ? (
    <button type="button" class="show" title="Open a show, or begin a new one" onClick={() => openDialog(<Shows />)}>
      <span class="quiet">Show</span> <bdi>{draft.value.file ? showName(draft.value.file) : 'Untitled'}</bdi> ▾
    </button>
  ) : null;
