// A path such as `mappings/2` is only valid for the config that the user was looking at. Another dashboard, a text
// editor or Undo may move list items at any time, so code that keeps a path also keeps the `Positions` it came from.
import { signal } from '@preact/signals';
import type { JSONPath } from 'jsonc-parser';
import { relocate } from './relocate.ts';

/** The positions of the config's list items at one time. Each is linked to the next, so unused ones are freed. */
export class Positions {
  private change: { before: string; after: string; next: Positions } | undefined;

  /** Records a change that may have moved list items, and returns the positions after it. */
  advance(before: string, after: string): Positions {
    this.change = { before, after, next: new Positions() };
    return this.change.next;
  }

  /** Returns where a path from this time leads now, or undefined if its item is gone. */
  find(path: JSONPath): JSONPath | undefined {
    let found: JSONPath | undefined = path;
    for (let { change } = this; change && found; change = change.next.change)
      found = relocate(found, change.before, change.after);
    return found;
  }

  /** Like `find`, but throws an error for the user if the item is gone. */
  require(path: JSONPath): JSONPath {
    const found = this.find(path);
    if (!found) throw new Error('That item was removed or replaced elsewhere in the meantime, so nothing was changed.');
    return found;
  }
}

/** The positions in the current draft. */
export const positions = signal(new Positions());
