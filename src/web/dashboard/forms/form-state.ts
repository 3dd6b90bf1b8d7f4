import { useSignal } from '@preact/signals';
import type { JSONPath } from 'jsonc-parser';
import { createContext } from 'preact';
import { useMemo } from 'preact/hooks';
import { draft, edit } from '../config/draft.ts';
import { setOrRemove } from '../config/edit.ts';
import { type Positions, positions } from '../config/positions.ts';
import { type ParsedConfig, readConfig } from '../config/written.ts';
import { simplifyConfigError } from '../text/labels.ts';

export type Change = (text: string) => string;

/** The config as a form displays it, including pending changes that Tutti has not accepted yet. */
export interface FormState {
  text: string;
  config: ParsedConfig;
  /** The reason that Tutti refused the pending changes. */
  problem: string | undefined;
  /** Edits the value at a path. The transform is given the path at which that value is by then. */
  change(path: JSONPath, transform: (text: string, path: JSONPath) => string): void;
  /** Sets a value. `undefined` removes the key. */
  set(path: JSONPath, value: unknown): void;
  /**
   * Sends the pending changes, and resolves to whether Tutti accepted them.
   * @param last A final change that, unlike the others, does not stay pending if they are refused.
   */
  commit(last?: Change): Promise<boolean>;
  discard(): void;
}

interface Pending {
  changes: Change[];
  /** The draft's text with the changes applied, and the positions in that draft. */
  text: string;
  seen: Positions;
}

/** Applies changes to the current draft. A change whose item has been removed is left out. */
function pendingOf(changes: Change[]): Pending {
  const pending: Pending = { changes: [], text: draft.peek()?.text ?? '{}', seen: positions.peek() };
  for (const change of changes)
    try {
      pending.text = change(pending.text);
      pending.changes.push(change);
    } catch {
      // The form displays the config without that item, so the user sees that it is gone.
    }
  return pending;
}

export const FormContext = createContext(undefined as unknown as FormState);

/**
 * A change that Tutti refuses stays pending and is sent again with the next one, because some edits are valid only
 * after a second step.
 * @param mode `live` sends each change at once, and `deferred` waits for `commit`.
 */
export function useFormState(mode: 'live' | 'deferred', first?: Change): FormState {
  const pending = useSignal(useMemo(() => first && pendingOf([first]), []));
  const problem = useSignal<string | undefined>(undefined);
  const seen = positions.value;
  /** The pending changes, applied anew if the config has been changed elsewhere since they were made. */
  const upToDate = (): Pending | undefined => {
    const now = pending.peek();
    return now && now.seen !== positions.peek() ? pendingOf(now.changes) : now;
  };
  const text = (useMemo(upToDate, [pending.value, seen]) ?? draft.value)?.text ?? '{}';

  function commit(last: Change = (same) => same): Promise<boolean> {
    let sent: Change[] = [];
    return edit(
      (playing) => {
        sent = pending.peek()?.changes ?? [];
        return last(sent.reduce((each, transform) => transform(each), playing));
      },
      { keepsPositions: mode === 'live' },
    ).then(
      () => {
        const now = pending.peek();
        const changes = now?.changes.filter((each) => !sent.includes(each)) ?? [];
        if (mode === 'live') pending.value = now && changes.length > 0 ? { ...now, changes } : undefined;
        problem.value = undefined;
        return true;
      },
      (error: Error) => {
        pending.value = upToDate();
        problem.value = simplifyConfigError(error.message);
        return false;
      },
    );
  }

  function change(path: JSONPath, transform: (text: string, path: JSONPath) => string): void {
    if (!seen.find(path)) return;
    const apply: Change = (each) => transform(each, seen.require(path));
    const before = upToDate() ?? pendingOf([]);
    pending.value = { ...before, text: apply(before.text), changes: [...before.changes, apply] };
    if (mode === 'live') void commit();
  }

  return {
    text,
    config: useMemo(() => readConfig(text), [text]),
    problem: problem.value,
    change,
    set: (path, value) => change(path, (each, at) => setOrRemove(each, at, value)),
    commit,
    discard() {
      pending.value = undefined;
      problem.value = undefined;
    },
  };
}
