import { signal } from '@preact/signals';
import { showError } from '../connection/api.ts';
import { draft, edit } from './draft.ts';

/**
 * Text in the JSON editor that has not been applied yet, with the revisions that it was based on. It is kept when the
 * user switches views.
 */
export const jsonDraft = signal<{ text: string; revision: string; savedRevision: string } | undefined>(undefined);

addEventListener('beforeunload', (event) => jsonDraft.value && event.preventDefault());

export function setJsonDraft(text: string): void {
  const base = jsonDraft.value ?? draft.value;
  jsonDraft.value = base && text !== draft.value?.text ? { ...base, text } : undefined;
}

export async function applyJsonDraft(): Promise<void> {
  const applying = jsonDraft.value;
  if (!applying) return;
  try {
    await edit(() => applying.text, { base: applying.savedRevision });
    if (jsonDraft.value === applying) jsonDraft.value = undefined;
  } catch (error) {
    showError(error);
  }
}
