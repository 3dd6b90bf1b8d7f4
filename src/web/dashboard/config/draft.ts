import { batch, computed, effect, signal } from '@preact/signals';
import { type ConfigReport, type ConfigText, TuttiError } from '../../../client/index.ts';
import { errorMessage, showError, tutti } from '../connection/api.ts';
import { connectionState, mayChange } from '../connection/socket.ts';
import { refreshStatus, status } from '../connection/status.ts';
import { positions } from './positions.ts';
import { readConfig } from './written.ts';

const MAX_UNDO = 100;

/** Whether Tutti refused a change because it was based on an outdated config. */
const isConflict = (error: unknown): boolean => error instanceof TuttiError && error.status === 409;

/**
 * One version of the config's text. Its `savedRevision` identifies the file contents that it was based on, so that it
 * is never saved over a later change made in a text editor.
 */
type Snapshot = ConfigText;

/** The config that Tutti is playing, including unsaved edits. */
export const draft = signal<Snapshot | undefined>(undefined);
export const parsedDraft = computed(() => draft.value && readConfig(draft.value.text));
export const undoStack = signal<Snapshot[]>([]);
export const redoStack = signal<Snapshot[]>([]);
export const isUnsaved = computed(() => status.value?.config.revision !== status.value?.config.savedRevision);

let queue: Promise<unknown> = Promise.resolve();
let lastGesture: object | undefined;

/** Maps each file revision that a dashboard saved to the revision, written in a text editor, that it descends from. */
const origins = new Map<string, string>();
const originOf = (revision: string): string => origins.get(revision) ?? revision;

function noteSaved({ savedRevision }: ConfigReport): void {
  const known = draft.peek();
  if (known?.revision === savedRevision) origins.set(savedRevision, originOf(known.savedRevision));
}

function enqueue(work: () => Promise<void>): Promise<void> {
  const done = queue.then(work);
  queue = done.catch(() => {});
  return done;
}

interface EditOptions {
  /** Edits that pass the same object, such as the steps of a drag, are undone together. */
  gesture?: object;
  /** For an edit that replaces the whole text: the saved revision that the new text was based on. */
  base?: string;
  /** Set by edits that only change settings. Paths then stay as they are, however much their item has changed. */
  keepsPositions?: boolean;
}

function setDraft(next: Snapshot, keepsPositions = false): void {
  batch(() => {
    if (draft.value && !keepsPositions) positions.value = positions.value.advance(draft.value.text, next.text);
    draft.value = next;
  });
}

function recordChange(next: Snapshot, { gesture, keepsPositions }: EditOptions = {}): void {
  batch(() => {
    if (draft.value && (!gesture || gesture !== lastGesture))
      undoStack.value = [...undoStack.value, draft.value].slice(-MAX_UNDO);
    lastGesture = gesture;
    redoStack.value = [];
    setDraft(next, keepsPositions);
  });
}

/** Starts a new undo history, so that Undo cannot put the previous show's text into the show that was just opened. */
function resetHistory(next: Snapshot): void {
  batch(() => {
    undoStack.value = [];
    redoStack.value = [];
    setDraft(next);
  });
}

/** Picks up changes made elsewhere: in a text editor, on another dashboard, or by a restart. */
async function fetchDraft(): Promise<void> {
  const [before, next] = [draft.value, await tutti.request('GET /api/config/text')];
  if (before?.revision === next.revision) {
    if (before.file !== next.file) draft.value = next;
    return;
  }
  if (before && before.file !== next.file) return resetHistory(next);
  if (
    before &&
    undoStack.value.length > 0 &&
    !origins.has(before.revision) &&
    before.revision !== before.savedRevision &&
    before.revision !== next.savedRevision
  )
    showError(
      'Your unsaved changes are no longer playing: the config was changed elsewhere, or Tutti was restarted. Undo brings them back.',
    );
  recordChange(next);
}

/** Waits for this page's edits, and fetches any change that the status has not announced yet. */
export const refreshDraft = (): Promise<void> => enqueue(fetchDraft);

effect(() => {
  if (status.value) noteSaved(status.value.config);
  const [playing, known] = [status.value?.config, draft.peek()];
  if (
    connectionState.value === 'open' &&
    mayChange.value &&
    (playing?.revision !== known?.revision || playing?.file !== known?.file)
  )
    enqueue(fetchDraft).catch(() => {});
});

async function put(text: string, savedRevision: string): Promise<Snapshot> {
  const report = await tutti.request('PUT /api/config', {}, { body: text, ifMatch: draft.value?.revision });
  noteSaved(report);
  errorMessage.value = undefined;
  return { ...report, text, savedRevision: report.revision === report.savedRevision ? report.revision : savedRevision };
}

async function applyEdit(transform: (text: string) => string, options: EditOptions): Promise<void> {
  const { text, savedRevision } = draft.value as Snapshot;
  const changed = transform(text);
  if (changed !== text) recordChange(await put(changed, options.base ?? savedRevision), options);
}

/**
 * Edits the config's text and sends the result to Tutti. Rejects if Tutti refuses it. The text may be newer than what
 * the user saw, so a transform must pass any path that has a list index through `Positions`.
 */
export const edit = (transform: (text: string) => string, options: EditOptions = {}): Promise<void> =>
  enqueue(async () => {
    if (!draft.value) await fetchDraft();
    const file = draft.value?.file;
    await applyEdit(transform, options).catch(async (error) => {
      // After a change elsewhere the edit is repeated on top of it, unless it would overwrite that change.
      if (!isConflict(error) || options.base !== undefined) throw error;
      await fetchDraft();
      if (draft.value?.file !== file)
        throw new Error('Another show was opened in the meantime, so nothing was changed.');
      await applyEdit(transform, options);
    });
  });

function restoreFrom(from: typeof undoStack, to: typeof undoStack): void {
  enqueue(async () => {
    const [present, wanted] = [draft.value, from.value.at(-1)];
    if (!present || !wanted) return;
    setDraft(await put(wanted.text, wanted.savedRevision));
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, present];
    lastGesture = undefined;
  }).catch(showError);
}

export const undo = (): void => restoreFrom(undoStack, redoStack);
export const redo = (): void => restoreFrom(redoStack, undoStack);

export function save(): void {
  enqueue(async () => {
    const [base, now] = [draft.value?.savedRevision ?? '', await tutti.request('GET /api/config/text')];
    noteSaved(now);
    const ifMatch = originOf(now.savedRevision) === originOf(base) ? now.savedRevision : base;
    noteSaved(await tutti.request('POST /api/config/save', {}, { ifMatch }));
    await refreshStatus();
  }).catch(showError);
}

/** Writes the show to a new file, which becomes its file from then on. Rejects if Tutti refuses. */
export const saveAs = (name: string): Promise<void> =>
  enqueue(async () => {
    const { file, savedRevision } = await tutti.request('POST /api/shows/save', { name });
    const moved = (version: Snapshot): Snapshot => ({ ...version, file, savedRevision });
    batch(() => {
      undoStack.value = undoStack.value.map(moved);
      redoStack.value = redoStack.value.map(moved);
      draft.value &&= moved(draft.value);
    });
    await refreshStatus();
  });

/**
 * Opens a show from the folder, or starts a new one if no file is given. Rejects if Tutti refuses.
 * @param discard Set only if the user chose to discard unsaved edits. Otherwise Tutti keeps them in a file.
 */
export const openShow = (file?: string, discard?: true): Promise<void> =>
  enqueue(async () => {
    if (file === undefined) await tutti.request('POST /api/shows/new', { discard });
    else await tutti.request('POST /api/shows/open', { file, discard });
    resetHistory(await tutti.request('GET /api/config/text'));
    await refreshStatus();
  });

/**
 * Runs a request with which Tutti itself may change the config, as when a take is renamed. If it does, a new undo
 * history starts, because the older texts name a file that is gone.
 */
export const withServerEdit = (request: () => Promise<void>): Promise<void> =>
  enqueue(async () => {
    await request();
    const next = await tutti.request('GET /api/config/text');
    if (next.revision !== draft.value?.revision) resetHistory(next);
  });

/** Like `edit`, but displays any error as a notice. */
export const change = (transform: (text: string) => string, options?: EditOptions): void =>
  void edit(transform, options).catch(showError);

export function download(): void {
  const href = URL.createObjectURL(new Blob([draft.value?.text ?? ''], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: draft.value?.file ?? 'show.json' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
