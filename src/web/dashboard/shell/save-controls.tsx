import type { JSX } from 'preact';
import { download, draft, isUnsaved, redo, redoStack, save, undo, undoStack } from '../config/draft.ts';
import { applyJsonDraft, jsonDraft } from '../config/json-draft.ts';
import { errorMessage } from '../connection/api.ts';
import { openSaveAsDialog } from '../shows/dialogs.tsx';

/** Applies any text in the JSON editor, and then saves. If that text is refused, nothing is saved. */
async function applyAndSave(): Promise<void> {
  await applyJsonDraft();
  if (!jsonDraft.value) (draft.value?.file ? save : openSaveAsDialog)();
}

addEventListener('keydown', (event) => {
  const { key, ctrlKey, metaKey, shiftKey, target } = event;
  if (!ctrlKey && !metaKey) return;
  const isTyping = target instanceof Element && target.closest('input, [contenteditable], dialog');
  if (key.toLowerCase() === 's') void applyAndSave();
  else if (key.toLowerCase() === 'z' && !isTyping) (shiftKey ? redo : undo)();
  else return;
  event.preventDefault();
});

/** The Undo, Redo and Save buttons, which all the views share. */
export function SaveControls(): JSX.Element | null {
  if (!draft.value) return null;
  const { file } = draft.value;
  return (
    <div class="group push-right save-controls">
      {isUnsaved.value && <span class="tag warn wide-only">Not saved</span>}
      <button type="button" disabled={undoStack.value.length === 0} onClick={undo}>
        Undo
      </button>
      <button type="button" disabled={redoStack.value.length === 0} onClick={redo}>
        Redo
      </button>
      {file && isUnsaved.value && errorMessage.value && (
        <button type="button" onClick={download}>
          Download config
        </button>
      )}
      <button
        type="button"
        class="primary"
        disabled={Boolean(file) && !isUnsaved.value && !jsonDraft.value}
        onClick={applyAndSave}
      >
        Save
      </button>
    </div>
  );
}
