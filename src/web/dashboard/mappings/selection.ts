import { computed, signal } from '@preact/signals';
import type { JSONPath } from 'jsonc-parser';
import { type Positions, positions } from '../config/positions.ts';

interface Selection {
  /** Undefined when nothing is selected. */
  path: JSONPath | undefined;
  seen: Positions;
  /** Changes when another mapping is selected, but not when the selected one moves. */
  key: number;
}

/** Undefined until the first mapping has been selected. */
const selection = signal<Selection | undefined>(undefined);

// The selection follows its mapping. If that is removed, nothing is selected, so that Remove cannot hit a neighbour.
positions.subscribe((seen) => {
  const before = selection.peek();
  if (before) selection.value = { ...before, seen, path: before.path && before.seen.find(before.path) };
});

/** The id of the selected mapping: empty if there is none, and undefined until the first selection. */
export const selectedId = computed(() => selection.value && (selection.value.path?.join('/') ?? ''));
export const selectedPath = computed(() => selection.value?.path);
export const selectionKey = computed(() => selection.value?.key ?? 0);

export function select(path: JSONPath | undefined): void {
  const isSame = (selectedId.peek() ?? path?.join('/')) === path?.join('/');
  selection.value = { path, seen: positions.peek(), key: selectionKey.peek() + (isSame ? 0 : 1) };
}
