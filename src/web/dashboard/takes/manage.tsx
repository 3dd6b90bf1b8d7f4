import type { JSX } from 'preact';
import { TuttiError } from '../../../client/index.ts';
import { askFirst } from '../components/confirm.tsx';
import { openDialog } from '../components/dialog.tsx';
import { NameDialog } from '../components/name-dialog.tsx';
import { withServerEdit } from '../config/draft.ts';
import { showError, tutti } from '../connection/api.ts';
import { takeName } from '../text/files.ts';

async function remove(file: string): Promise<void> {
  const text = `${takeName(file)} and its markers are deleted from the disk. This cannot be undone.`;
  if (!(await askFirst({ title: 'Delete this take?', action: 'Delete', text }))) return;
  try {
    await tutti.request('POST /api/takes/delete', { file });
  } catch (error) {
    if (!(error instanceof TuttiError && error.status === 409)) throw error;
    if (await askFirst({ title: 'This take is in use', action: 'Delete it anyway', text: error.message }))
      await tutti.request('POST /api/takes/delete', { file, force: true });
  }
}

interface Props {
  file: string;
  /** A take cannot be renamed or deleted while it is played or recorded. */
  isBusy: boolean;
  onRenamed: (file: string) => void;
}

export function ManageTake({ file, isBusy, onRenamed }: Props): JSX.Element {
  const rename = (name: string): Promise<void> =>
    withServerEdit(async () => onRenamed((await tutti.request('POST /api/takes/rename', { file, name })).file));
  const askForName = (): void =>
    openDialog(
      <NameDialog
        title="Rename the take"
        action="Rename"
        name={file.replace(/^.*\/|\.[^.]+(\.gz)?$/g, '')}
        onName={rename}
      >
        <p class="muted">Its markers go with it. Styles that learn from it follow, in every show of this folder.</p>
      </NameDialog>,
    );
  const title = isBusy ? 'Not while it is being played or recorded' : undefined;
  return (
    <>
      <button type="button" disabled={isBusy} title={title} onClick={askForName}>
        Rename
      </button>
      <button type="button" disabled={isBusy} title={title} onClick={() => remove(file).catch(showError)}>
        Delete
      </button>
    </>
  );
}
