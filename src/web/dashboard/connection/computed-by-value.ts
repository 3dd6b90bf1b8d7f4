import { computed, type ReadonlySignal } from '@preact/signals';

/**
 * A computed signal that changes only when the JSON of its value does. What depends on a part of the status is then not
 * rendered again with every status.
 */
export function computedByValue<Value>(compute: () => Value): ReadonlySignal<Value> {
  let known: { json: string; value: Value } | undefined;
  return computed(() => {
    const value = compute();
    const json = JSON.stringify(value);
    if (known?.json !== json) known = { json, value };
    return known.value;
  });
}
