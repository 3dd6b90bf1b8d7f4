import { batch, signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { FeatureDescription, FeatureValue, ServerMessage, State, Watched } from '../../../client/index.ts';
import { MAX_PATHS } from '../../../protocol/constants.ts';
import { tutti } from './api.ts';

export const connectionState = signal<State>('connecting');
export const mayChange = signal(true);
export const features = signal<FeatureDescription[]>([]);
/** The latest frame, with every path that any component has subscribed to. */
export const values = signal<Record<string, FeatureValue>>({});

export const numberAt = (frame: Record<string, FeatureValue>, path: string): number | null =>
  typeof frame[path] === 'number' ? frame[path] : null;

export interface Subscription extends Watched {
  paths?: string[];
  /** Gets the frames and events of every component's paths, and every message that is watched. */
  onMessage?: (message: ServerMessage) => void;
}

const subscriptions = new Set<Subscription>();
let shared = { key: '[]', unsubscribe: (): void => {} };

function deliver(message: ServerMessage): void {
  batch(() => {
    if (message.type === 'frame') values.value = message.values;
    for (const { onMessage } of subscriptions) if (onMessage) onMessage(message);
  });
}

/** The components share one subscription to all their paths, so that the page is rendered once for each frame. */
function updateSharedSubscription(): void {
  const paths = [...new Set([...subscriptions].flatMap(({ paths = [] }) => paths))].slice(0, MAX_PATHS);
  const key = JSON.stringify(paths);
  if (key === shared.key) return;
  shared.unsubscribe();
  const unsubscribe = tutti.subscribe(paths, (frame) => deliver({ type: 'frame', ...frame }), {
    onEvent: (event) => deliver({ type: 'event', ...event }),
  });
  shared = { key, unsubscribe };
}

/** Adds a subscription, and returns a function that removes it. */
export function subscribe(subscription: Subscription): () => void {
  const { paths, onMessage, ...watched } = subscription;
  const stopWatching = tutti.watch(watched, (message) => batch(() => onMessage?.(message)));
  subscriptions.add(subscription);
  if (paths) queueMicrotask(updateSharedSubscription);
  return () => {
    stopWatching();
    subscriptions.delete(subscription);
    if (paths) queueMicrotask(updateSharedSubscription);
  };
}

/** Subscribes while the component is mounted. A new `onMessage` takes effect only when another field changes too. */
export function useSubscription(subscription: Subscription): void {
  useEffect(() => subscribe(subscription), [JSON.stringify(subscription)]);
}

tutti.onState((state) =>
  batch(() => {
    connectionState.value = state;
    if (state === 'open') mayChange.value = tutti.mayChange;
    else values.value = {};
  }),
);
tutti.onFeatures((list) => (features.value = list));
