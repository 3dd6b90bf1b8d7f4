import { useSignal } from '@preact/signals';
import type { JSONPath } from 'jsonc-parser';
import { createContext } from 'preact';
import { useMemo } from 'preact/hooks';
import { draft, edit } from '../config/draft.ts';
import { removeAt, setAt } from '../config/edit.ts';
import { type ParsedConfig, readConfig } from '../config/written.ts';
import { simplifyConfigError } from '../text/labels.ts';

export type Change = (text: string) => string;

/** The config as a form displays it, including pending changes that Tutti has not accepted yet. */
export interface FormState {
  text: string;
  config: ParsedConfig;
  /** The reason that Tutti refused the pending changes. */
  problem: string | undefined;
  change(transform: Change): void;
  /** Sets a value. `undefined` removes the key. */
  set(path: JSONPath, value: unknown): void;
  /**
   * Sends the pending changes, and resolves to whether Tutti accepted them.
   * @param last A final change that, unlike the others, does not stay pending if they are refused.
   */
  commit(last?: Change): Promise<boolean>;
  discard(): void;
}

export const FormContext = createContext(undefined as unknown as FormState);

/**
 * A change that Tutti refuses stays pending and is sent again with the next one, because some edits are valid only
 * after a second step.
 * @param mode `live` sends each change at once, and `deferred` waits for `commit`.
 */
export function useFormState(mode: 'live' | 'deferred', first?: Change): FormState {
  const pending = useSignal(
    useMemo(() => first && { text: first(draft.peek()?.text ?? '{}'), changes: [first] }, []) as
      | { text: string; changes: Change[] }
      | undefined,
  );
  const problem = useSignal<string | undefined>(undefined);
  const text = (pending.value ?? draft.value)?.text ?? '{}';

  function commit(last: Change = (same) => same): Promise<boolean> {
    let sent: Change[] = [];
    return edit((playing) => {
      sent = pending.peek()?.changes ?? [];
      return last(sent.reduce((each, transform) => transform(each), playing));
    }).then(
      () => {
        const now = pending.peek();
        const changes = now?.changes.slice(sent.length) ?? [];
        if (mode === 'live') pending.value = now && changes.length > 0 ? { ...now, changes } : undefined;
        problem.value = undefined;
        return true;
      },
      (error: Error) => {
        problem.value = simplifyConfigError(error.message);
        return false;
      },
    );
  }

  function change(transform: Change): void {
    const { text: before = '{}', changes = [] }: { text?: string; changes?: Change[] } =
      pending.peek() ?? draft.peek() ?? {};
    pending.value = { text: transform(before), changes: [...changes, transform] };
    if (mode === 'live') void commit();
  }

  return {
    text,
    config: useMemo(() => readConfig(text), [text]),
    problem: problem.value,
    change,
    set: (path, value) => change((each) => (value === undefined ? removeAt(each, path) : setAt(each, path, value))),
    commit,
    discard() {
      pending.value = undefined;
      problem.value = undefined;
    },
  };
}
