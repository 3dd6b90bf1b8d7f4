import { useSignal } from '@preact/signals';
import type { JSONPath } from 'jsonc-parser';
import { useRef } from 'preact/hooks';
import { showError } from '../connection/api.ts';
import { edit } from './draft.ts';
import { setAt } from './edit.ts';
import { positions } from './positions.ts';

/** The minimum time between edits during a drag. */
const SEND_MS = 100;

interface LiveEdit {
  /** The value being sent, which a control displays until the config has caught up with it. */
  pending: number | undefined;
  set(value: number): void;
  /** Starts a new step of Undo. All the values until the next one are undone together. */
  beginGesture(): void;
}

/**
 * Edits a number in the config while a control is dragged. Values in between are skipped, and the last is always sent.
 * @param toConfig Converts the number to the value at that path, if that is not just the number.
 */
export function useLiveEdit(path: JSONPath, toConfig?: (value: number) => unknown): LiveEdit {
  const pending = useSignal<number | undefined>(undefined);
  const state = useRef({ gesture: {}, isSending: false }).current;
  const seen = positions.value;

  async function sendPending(): Promise<void> {
    state.isSending = true;
    for (let sent: number | undefined; sent !== pending.value; ) {
      const next = pending.value as number;
      sent = next;
      const write = (text: string): string => setAt(text, seen.require(path), toConfig?.(next) ?? next);
      await edit(write, { gesture: state.gesture, keepsPositions: true }).catch(showError);
      await new Promise((resolve) => setTimeout(resolve, SEND_MS));
    }
    state.isSending = false;
    pending.value = undefined;
  }

  return {
    pending: pending.value,
    set(value) {
      pending.value = value;
      if (!state.isSending) void sendPending();
    },
    beginGesture() {
      state.gesture = {};
    },
  };
}
