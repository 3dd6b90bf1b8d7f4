import type { ClientMessage, ServerMessage } from '../protocol/index.ts';
import type { Unsubscribe } from './subscriptions.ts';

export type Watched = Omit<Extract<ClientMessage, { type: 'watch' }>, 'type'>;

interface Watch {
  watched: Watched;
  listener: (message: ServerMessage) => void;
}

const STATUS = 'status';

/** What the client's listeners watch. The server keeps one `watch` for a connection, so it is sent their union. */
export class Watches {
  readonly #all = new Set<Watch>();
  /** The server sends a status or a reply only when it changes, so the latest are kept for listeners that come later. */
  readonly #latest = new Map<string, ServerMessage>();
  /** The `watch` that the server has, as JSON. */
  #sent = '';
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  add(watched: Watched, listener: Watch['listener']): Unsubscribe {
    const watch = { watched, listener };
    this.#all.add(watch);
    this.#onChange();
    for (const key of keysOf(watched))
      queueMicrotask(() => {
        const message = this.#latest.get(key);
        if (message && this.#all.has(watch)) listener(message);
      });
    return () => void (this.#all.delete(watch) && this.#onChange());
  }

  reset(): void {
    this.#sent = '';
    this.#latest.clear();
  }

  /** The message that brings the server up to date, if it is not. */
  takeChanges(): ClientMessage[] {
    const union: Record<string, unknown> & Watched = {};
    for (const { watched } of this.#all)
      for (const [key, value] of Object.entries(watched))
        if (value) union[key] = Array.isArray(value) ? [...new Set([union[key] ?? [], value].flat())] : value;
    for (const key of this.#latest.keys()) if (!keysOf(union).includes(key)) this.#latest.delete(key);
    const before = this.#sent || '{}';
    this.#sent = JSON.stringify(union);
    return this.#sent === before ? [] : [{ ...union, type: 'watch' }];
  }

  receive(message: ServerMessage): void {
    if (message.type === 'status') this.#latest.set(STATUS, message);
    if (message.type === 'reply') this.#latest.set(message.url, message);
    for (const { listener } of this.#all) listener(message);
  }
}

const keysOf = ({ status, routes = [] }: Watched): string[] => (status ? [STATUS, ...routes] : routes);
