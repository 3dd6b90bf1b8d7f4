import { signal, useSignal } from '@preact/signals';
import { findNodeAtLocation, type JSONPath, parseTree } from 'jsonc-parser';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { draft, edit } from '../config/draft.ts';
import { complain, request } from '../link/api.ts';
import type { Editor, Problem } from './editor.ts';

const CHECK_AFTER_MS = 300;

/** Text that has been typed and not applied, with the config that it began as. It outlasts a look at another view. */
const typed = signal<{ text: string; revision: string; savedRevision: string } | undefined>(undefined);

addEventListener('beforeunload', (event) => typed.value && event.preventDefault());

/** Tutti's errors are lines of `file:line:column: what`. */
const problemsIn = (message: string): Problem[] =>
  message.split('\n').map((text) => {
    const [, line = 0, column = 1, rest = text] = /^.*?:(\d+):(\d+): (.*)/.exec(text) ?? [];
    return { line: Number(line), column: Number(column), message: rest };
  });

function type(text: string): void {
  const base = typed.value ?? draft.value;
  typed.value = base && text !== draft.value?.text ? { ...base, text } : undefined;
}

async function apply(): Promise<void> {
  const mine = typed.value;
  if (!mine) return;
  try {
    await edit(() => mine.text, undefined, mine.savedRevision);
    if (typed.value === mine) typed.value = undefined;
  } catch (error) {
    complain(error);
  }
}

export function JsonPane({ path }: { path: JSONPath | undefined }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const editor = useSignal<Editor | undefined>(undefined);
  const problems = useSignal<Problem[]>([]);
  const text = (typed.value ?? draft.value)?.text ?? '';

  useEffect(() => {
    const loading = import('./editor.ts').then(({ Editor }) => {
      if (host.current) editor.value = new Editor(host.current, type, apply);
    }, complain);
    return () => void loading.then(() => editor.value?.destroy());
  }, []);

  useEffect(() => {
    editor.value?.show(text);
    const stop = new AbortController();
    const check = async (): Promise<void> => {
      const found = await request('config/check', { method: 'POST', body: text, signal: stop.signal }).then(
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

  const isOvertaken = typed.value && typed.value.revision !== draft.value?.revision;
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
        {isOvertaken && <li>⚠ The config has changed since you began to type. Apply replaces that change.</li>}
      </ul>
      <div class="group">
        <button type="button" class="primary" disabled={!typed.value} onClick={apply}>
          Apply
        </button>
        <button type="button" disabled={!typed.value} onClick={() => (typed.value = undefined)}>
          Discard typing
        </button>
        <span class="quiet">{typed.value ? 'Not playing yet. Ctrl+Enter applies it.' : 'This is what plays.'}</span>
      </div>
    </>
  );
}
