import { computed, effect, signal } from '@preact/signals';
import type { ServerMessage } from '../../../protocol/index.ts';
import { cast } from '../connection/cast.ts';
import { subscribe } from '../connection/socket.ts';
import { pairOf } from './pair.ts';

export type Curve = ServerMessage & { type: 'curve' };

export const SECONDS = 20;
/** Curves come ten times a second. */
export const COLUMNS = 10 * SECONDS;

/** The paths of the two dancers who are compared. */
export const selected = signal<string[]>([]);

export const pair = computed(() => {
  const found = selected.value.flatMap((path) => cast.value.find((dancer) => dancer.path === path) ?? []);
  return found.length === 2 ? found : cast.value.slice(0, 2);
});

const watched = computed(() => (pair.value.length === 2 ? pairOf(pair.value[0], pair.value[1]).path : undefined));

/** The selected pair's latest cross-covariance curves. They are collected in every view. */
export const curves: Curve[] = [];

effect(() => {
  const path = watched.value;
  curves.length = 0;
  return subscribe({
    pair: path,
    onMessage(message) {
      if (message.type === 'curve' && message.pair === path && curves.push(message) > COLUMNS) curves.shift();
    },
  });
});
