// Finds where a list item has gone after the config changed. Items have no ids, so they are matched by their contents.
import type { JSONPath } from 'jsonc-parser';
import { entriesIn, readConfig, valueAt } from './written.ts';

interface Item {
  path: JSONPath;
  list: string;
  value: unknown;
  json: string;
}

const itemOf = (path: JSONPath, value: unknown): Item => ({
  path,
  list: JSON.stringify(path.slice(0, -1)),
  value,
  json: JSON.stringify(value),
});

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Whether one item could be an edited version of the other: it has the same name, or differs in only one key. */
function isSimilar({ value: a, list }: Item, { value: b, list: otherList }: Item): boolean {
  if (list !== otherList || !isObject(a) || !isObject(b)) return false;
  if (a.name !== undefined && a.name === b.name) return true;
  return Object.keys({ ...a, ...b }).filter((key) => JSON.stringify(a[key]) !== JSON.stringify(b[key])).length <= 1;
}

/** Keys by which unchanged items are paired: first those that stayed in place, then in their list, then anywhere. */
const MATCH_KEYS: ((item: Item) => string)[] = [
  ({ path, json }) => JSON.stringify(path) + json,
  ({ list, json }) => list + json,
  ({ json }) => json,
];

/** Returns the new version of an item. If the match is ambiguous it returns nothing, because a wrong one loses work. */
function findMatch(wanted: Item, before: Item[], after: Item[]): Item | undefined {
  const [unmatchedBefore, unmatchedAfter] = [new Set(before), new Set(after)];
  for (const keyOf of MATCH_KEYS) {
    const byKey = new Map<string, Item[]>();
    for (const item of unmatchedAfter) byKey.set(keyOf(item), [...(byKey.get(keyOf(item)) ?? []), item]);
    for (const item of unmatchedBefore) {
      const match = byKey.get(keyOf(item))?.shift();
      if (!match) continue;
      if (item === wanted) return match;
      unmatchedBefore.delete(item);
      unmatchedAfter.delete(match);
    }
  }
  const [match, ...others] = [...unmatchedAfter].filter((item) => isSimilar(wanted, item));
  if (!match || others.length > 0) return undefined;
  return [...unmatchedBefore].filter((item) => isSimilar(item, match)).length === 1 ? match : undefined;
}

function relocateIndex(index: number, before: unknown, after: unknown): number | undefined {
  // A path may lead into something that is only about to be added.
  if (!Array.isArray(before)) return index;
  if (!Array.isArray(after)) return undefined;
  if (index >= before.length) return after.length + index - before.length;
  // In a range or a vector, it is the position that gives a number its meaning.
  if (before.length === after.length && !before.some(isObject)) return index;
  const [old, now] = [before, after].map((list) => list.map((value, i) => itemOf([i], value)));
  return findMatch(old[index], old, now)?.path[0] as number | undefined;
}

/** Translates a path in the text `before` to the text `after`. Returns undefined if a list item on it is gone. */
export function relocate(path: JSONPath, before: string, after: string): JSONPath | undefined {
  // Mappings and instruments are matched across all scenes, because they move between them and scenes are renamed.
  const [old, now] = [before, after].map((text) => entriesIn(text).map((each) => itemOf(each.path, each.config)));
  const mapping = old.find((item) => item.path.every((key, i) => key === path[i]));
  const moved = mapping ? findMatch(mapping, old, now)?.path : [];
  if (!moved) return undefined;
  const [oldConfig, newConfig] = [before, after].map(readConfig);
  const result = [...moved];
  for (let depth = mapping?.path.length ?? 0; depth < path.length; depth++) {
    const key = path[depth];
    const next =
      typeof key === 'number'
        ? relocateIndex(key, valueAt(oldConfig, path.slice(0, depth)), valueAt(newConfig, result))
        : key;
    if (next === undefined) return undefined;
    result.push(next);
  }
  return result;
}
