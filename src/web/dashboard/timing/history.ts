import { computed, effect, signal } from '@preact/signals';
import type { FeatureDescription } from '../../../base/protocol.ts';
import { matcher } from '../../../features/core/paths.ts';
import { features, takeInterest } from '../link/socket.ts';
import { Traces } from './traces.ts';

export const MAX_LINES = 32;
/** The Stage's own chart. */
export const LEVELS = '/dancer/*/level';

/** The charts of the Timing view. */
export const globs = signal((localStorage.getItem('charts') ?? '/dancer/*/lag').split('\n').filter(Boolean));
globs.subscribe((list) => localStorage.setItem('charts', list.join('\n')));

export function chartedBy(glob: string): FeatureDescription[] {
  const matches = matcher([glob]);
  return features.value.filter(({ path }) => matches(path)).slice(0, MAX_LINES);
}

/** Every chart's past. It is kept whichever view is shown, so that no chart starts empty. */
export const history = new Traces();

const charted = computed(() => [LEVELS, ...globs.value].map((glob) => ({ glob, own: chartedBy(glob) })));

effect(() => {
  history.follow(charted.value.flatMap(({ own }) => own));
  // A subscription holds only so many paths, so a glob stands for its matches while they are few.
  const paths = charted.value.flatMap(({ glob, own }) => (own.length < MAX_LINES ? glob : own.map(({ path }) => path)));
  return takeInterest({ paths, hear: (message) => history.take(message) });
});
