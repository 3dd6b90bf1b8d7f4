import { useSignal } from '@preact/signals';
import { findNodeAtLocation, type JSONPath, parseTree } from 'jsonc-parser';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { draft } from '../config/draft.ts';
import { applyJsonDraft, jsonDraft, setJsonDraft } from '../config/json-draft.ts';
import { showError, tutti } from '../connection/api.ts';
import type { Editor, JsonProblem } from './json-editor.ts';

const CHECK_AFTER_MS = 300;

/** Parses Tutti's config errors, which are lines of the form `file:line:column: message`. */
const problemsIn = (message: string): JsonProblem[] =>
  message.split('\n').map((text) => {
    const [, line = 0, column = 1, rest = text] = /^.*?:(\d+):(\d+): (.*)/.exec(text) ?? [];
    return { line: Number(line), column: Number(column), message: rest };
  });

export function JsonPane({ path }: { path: JSONPath | undefined }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const editor = useSignal<Editor | undefined>(undefined);
  const problems = useSignal<JsonProblem[]>([]);
  const text = (jsonDraft.value ?? draft.value)?.text ?? '';

  useEffect(() => {
    const loading = import('./json-editor.ts').then(({ Editor }) => {
      if (host.current) editor.value = new Editor(host.current, setJsonDraft, applyJsonDraft);
    }, showError);
    return () => void loading.then(() => editor.value?.destroy());
  }, []);

  useEffect(() => {
    // The text is read again here, because the user may have typed more since this render.
    editor.value?.setText((jsonDraft.peek() ?? draft.peek())?.text ?? '');
    const stop = new AbortController();
    const check = async (): Promise<void> => {
      const found = await tutti.request('POST /api/config/check', {}, { body: text, signal: stop.signal }).then(
        () => [],
        ({ message }) => problemsIn(message),
      );
      if (stop.signal.aborted) return;
      problems.value = found;
      editor.value?.mark(found);
    };
    const timer = setTimeout(check, CHECK_AFTER_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [text, editor.value]);

  useEffect(() => {
    const root = parseTree(text);
    const node = root && path && findNodeAtLocation(root, path);
    if (node) editor.value?.reveal(node.offset);
  }, [path?.join(), editor.value]);

  const isOutdated = jsonDraft.value && jsonDraft.value.revision !== draft.value?.revision;
  return (
    <>
      <div class="editor" ref={host} />
      <ul class="problems" aria-live="polite">
        {problems.value.map(({ line, message }) => (
          <li key={line + message}>
            ⚠ {line > 0 && `Line ${line}: `}
            {message}
          </li>
        ))}
        {isOutdated && <li>⚠ The config has changed since you started typing. Apply will overwrite that change.</li>}
      </ul>
      <div class="group">
        <button type="button" class="primary" disabled={!jsonDraft.value} onClick={applyJsonDraft}>
          Apply
        </button>
        <button type="button" disabled={!jsonDraft.value} onClick={() => (jsonDraft.value = undefined)}>
          Discard typing
        </button>
        <span class="muted">
          {jsonDraft.value ? 'Not applied yet. Ctrl+Enter applies it.' : 'This is the config that is playing.'}
        </span>
      </div>
    </>
  );
}
