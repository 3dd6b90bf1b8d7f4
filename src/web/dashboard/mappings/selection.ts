import { signal } from '@preact/signals';
import type { JSONPath } from 'jsonc-parser';

/** A mapping's id. After a removal it is no mapping's, so that a second click does not remove the next. */
export const selected = signal<string | undefined>(undefined);

export function select(path: JSONPath | undefined): void {
  selected.value = path?.join('/') ?? '';
}
