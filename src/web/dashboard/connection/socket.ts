import { batch, signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { FeatureDescription, FeatureValue, ServerMessage } from '../../../protocol/index.ts';
import { token } from './api.ts';

const FRAME_RATE = 30;
const RETRY_MS = 500;

export const connectionState = signal<'connecting' | 'open' | 'lost'>('connecting');
export const mayChange = signal(true);
export const features = signal<FeatureDescription[]>([]);
/** The latest frame, with every path that any component has subscribed to. */
export const values = signal<Record<string, FeatureValue>>({});

export const numberAt = (frame: Record<string, FeatureValue>, path: string): number | null =>
  typeof frame[path] === 'number' ? frame[path] : null;

export interface Subscription {
  paths?: string[];
  mappings?: boolean;
  midi?: boolean;
  pair?: string;
  onMessage?: (message: ServerMessage) => void;
}

const subscriptions = new Set<Subscription>();
let socket: WebSocket | undefined;
let isUpdateQueued = false;

export function send(message: object): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

/**
 * The server keeps one subscription for each connection, so this sends the union of all the components' subscriptions.
 */
function sendSubscriptions(): void {
  if (isUpdateQueued) return;
  isUpdateQueued = true;
  queueMicrotask(() => {
    isUpdateQueued = false;
    const all = [...subscriptions];
    send({ type: 'subscribe', paths: [...new Set(all.flatMap(({ paths = [] }) => paths))], rate: FRAME_RATE });
    send({
      type: 'watch',
      mappings: all.some(({ mappings }) => mappings),
      midi: all.some(({ midi }) => midi),
      pair: all.find(({ pair }) => pair)?.pair,
    });
  });
}

/** Adds a subscription, and returns a function that removes it. */
export function subscribe(subscription: Subscription): () => void {
  subscriptions.add(subscription);
  sendSubscriptions();
  return () => {
    subscriptions.delete(subscription);
    sendSubscriptions();
  };
}

/** Subscribes while the component is mounted. A new `onMessage` takes effect only when another field changes too. */
export function useSubscription(subscription: Subscription): void {
  useEffect(() => subscribe(subscription), [JSON.stringify(subscription)]);
}

function receive(message: ServerMessage): void {
  batch(() => {
    if (message.type === 'frame') values.value = message.values;
    if (message.type === 'features' || message.type === 'hello') features.value = message.features;
    if (message.type === 'hello') {
      connectionState.value = 'open';
      mayChange.value = message.mayChange;
      sendSubscriptions();
    }
    for (const { onMessage } of subscriptions) onMessage?.(message);
  });
}

/** Drops the connection without waiting for the close handshake, which a dead server would never complete. */
function disconnect(): void {
  if (socket) Object.assign(socket, { onmessage: null, onclose: null }).close();
  socket = undefined;
}

export function connect(): void {
  disconnect();
  socket = new WebSocket(`${location.origin.replace('http', 'ws')}/ws?token=${encodeURIComponent(token.value)}`);
  socket.onmessage = ({ data }) => receive(JSON.parse(data));
  socket.onclose = onConnectionLost;
}

export function onConnectionLost(): void {
  if (!socket) return;
  disconnect();
  connectionState.value = 'lost';
  values.value = {};
  setTimeout(connect, RETRY_MS);
}
