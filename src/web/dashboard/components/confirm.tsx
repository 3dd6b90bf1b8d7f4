import type { ComponentChildren } from 'preact';
import { closeDialog, Dialog, openDialog } from './dialog.tsx';

interface Question {
  title: string;
  /** The label of the button that goes ahead. */
  action: string;
  text: ComponentChildren;
}

/** Asks in a dialog before something that is hard to take back. Resolves to whether the user went ahead. */
export const askFirst = ({ title, action, text }: Question): Promise<boolean> =>
  new Promise((resolve) => {
    const answer = (isConfirmed: boolean) => (): void => {
      closeDialog();
      resolve(isConfirmed);
    };
    openDialog(
      <Dialog key={title} title={title} onClose={answer(false)}>
        <p>{text}</p>
        <div class="group">
          <button type="button" class="primary" onClick={answer(true)}>
            {action}
          </button>
          <button type="button" data-first onClick={answer(false)}>
            Cancel
          </button>
        </div>
      </Dialog>,
    );
  });
