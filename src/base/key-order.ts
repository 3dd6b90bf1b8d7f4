// JavaScript sorts keys such as "1" and "2" before all others, and users often give their scenes such names. These
// functions remember the order in which the keys were written.

const orders = new WeakMap<object, readonly string[]>();

/** Records the order in which an object's keys were written. */
export const setKeyOrder = (record: object, names: readonly string[]): void => void orders.set(record, names);

/** The keys of an object whose keys are users' names, as the user ordered them. */
export const orderedKeys = (record: object): string[] => [
  ...new Set([...(orders.get(record) ?? []).filter((name) => Object.hasOwn(record, name)), ...Object.keys(record)]),
];

export const orderedEntries = <Value>(record: Record<string, Value>): [string, Value][] =>
  orderedKeys(record).map((name) => [name, record[name]]);

/** `Object.fromEntries`, with the order kept. */
export function orderedRecord<Value>(entries: [string, Value][]): Record<string, Value> {
  const record = Object.fromEntries(entries);
  setKeyOrder(
    record,
    entries.map(([name]) => name),
  );
  return record;
}

/** For each object in a document whose keys JavaScript reorders: its path, and its keys in their written order. */
export type KeyOrders = [path: (string | number)[], names: string[]][];

export function setKeyOrders(root: unknown, all: KeyOrders): void {
  for (const [path, names] of all) {
    const record = path.reduce((within, key) => (within as Record<string, unknown> | undefined)?.[key], root);
    if (typeof record === 'object' && record !== null) setKeyOrder(record, names);
  }
}
