import { MAX_PATHS } from '../protocol/constants.ts';
import type { ClientMessage, FeatureValue, ServerMessageOf } from '../protocol/index.ts';

/** Every subscribed value at one instant. `time` is in seconds since Tutti's first sample. */
export type Frame = Pick<ServerMessageOf<'frame'>, 'time' | 'values'>;
export type History = Pick<ServerMessageOf<'history'>, 'times' | 'values'>;
export type FeatureEvent = Pick<ServerMessageOf<'event'>, 'time' | 'path' | 'value'>;
/** Call it to stop listening. */
export type Unsubscribe = () => void;

export interface SubscribeOptions {
  /** The most frames a second. The default is 30. */
  rate?: number;
  /** Seconds of the past to begin with, up to 60. They come as frames, ten a second, unless `onHistory` is given. */
  history?: number;
  /** Gets the past in one piece, and again after each reconnection. */
  onHistory?: (history: History) => void;
  /** Gets the events that the paths match, such as hits, which are in no frame. */
  onEvent?: (event: FeatureEvent) => void;
}

interface Subscription extends SubscribeOptions {
  paths: string[];
  onFrame?: (frame: Frame) => void;
  /** The latest frame that it was given. */
  frame?: Frame;
}

/** The rate of the paths that `value` asks for, which suits a drawing loop. */
const DRAWING_RATE = 60;

/** The client's subscriptions. Each has an id, by which the server keeps it apart from the others. */
export class Subscriptions {
  readonly #byId = new Map<number, Subscription>();
  /** The ids that the server has yet to be told about. */
  readonly #changed = new Set<number>();
  #nextId = 1;
  /** The newest value of each path that `value` has been asked for. */
  readonly #newest = new Map<string, FeatureValue>();
  /** The subscription that `value` is adding its paths to. */
  #drawing: { id: number; paths: string[] } | undefined;
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  add(subscription: Subscription): Unsubscribe {
    const id = this.#nextId++;
    this.#byId.set(id, subscription);
    this.#touch(id);
    return () => void (this.#byId.delete(id) && this.#touch(id));
  }

  value(path: string): FeatureValue {
    if (!this.#newest.has(path)) {
      if (path.includes('*')) throw new TypeError(`value() takes one path, without "*". For ${path}, use subscribe().`);
      const known = [...this.#byId.values()].find(({ frame }) => frame && path in frame.values);
      this.#newest.set(path, known?.frame?.values[path] ?? null);
      if (!this.#drawing || this.#drawing.paths.length === MAX_PATHS) {
        this.#drawing = { id: this.#nextId, paths: [] };
        this.add({ paths: this.#drawing.paths, rate: DRAWING_RATE });
      }
      this.#drawing.paths.push(path);
      this.#touch(this.#drawing.id);
    }
    return this.#newest.get(path) ?? null;
  }

  /** After a connection has been lost: values are no longer current, and the next server knows no subscription. */
  reset(): void {
    this.#changed.clear();
    for (const [id, subscription] of this.#byId) {
      this.#changed.add(id);
      subscription.frame &&= { time: subscription.frame.time, values: {} };
    }
    for (const path of this.#newest.keys()) this.#newest.set(path, null);
  }

  /** The messages that bring the server up to date. */
  takeChanges(): ClientMessage[] {
    const ids = [...this.#changed];
    this.#changed.clear();
    return ids.map((id) => {
      const { paths = [], rate, history } = this.#byId.get(id) ?? {};
      return { type: 'subscribe', id, paths, rate, history };
    });
  }

  receive(message: ServerMessageOf<'frame' | 'event' | 'history'>): void {
    const subscription = this.#byId.get(Number(message.id));
    if (!subscription) return;
    if (message.type === 'history') this.#giveHistory(subscription, message);
    else if (message.type === 'event') {
      const { time, path, value } = message;
      if (this.#newest.has(path)) this.#newest.set(path, value);
      subscription.onEvent?.({ time, path, value });
    } else {
      const { time, values } = message;
      // A path that has left the frame belongs to a dancer who has left.
      const before = subscription.frame?.values ?? {};
      for (const path of this.#newest.keys())
        if (path in values || path in before) this.#newest.set(path, values[path] ?? null);
      subscription.frame = { time, values };
      subscription.onFrame?.(subscription.frame);
    }
  }

  #giveHistory({ onHistory, onFrame, frame }: Subscription, { times, values }: History): void {
    if (onHistory) {
      onHistory({ times, values });
      return;
    }
    // After a reconnection only the gap is filled. If Tutti has restarted, its time has begun again.
    const after = frame && frame.time <= times[times.length - 1] + 1 ? frame.time : -Infinity;
    const series = Object.entries(values);
    for (const [i, time] of times.entries())
      if (time > after) onFrame?.({ time, values: Object.fromEntries(series.map(([path, all]) => [path, all[i]])) });
  }

  #touch(id: number): void {
    this.#changed.add(id);
    this.#onChange();
  }
}
