import { computed, effect, signal } from '@preact/signals';
import { matcher } from '../../../features/core/paths.ts';
import type { FeatureDescription } from '../../../protocol/index.ts';
import { tutti } from '../connection/api.ts';
import { features } from '../connection/socket.ts';
import { SPAN, Traces } from './traces.ts';

export const MAX_LINES = 32;
/** The glob of the chart in the Stage view. */
export const LEVELS = '/dancer/*/level';

/** The charts of the Timing view. */
export const globs = signal((localStorage.getItem('charts') ?? '/dancer/*/lag').split('\n').filter(Boolean));
globs.subscribe((list) => localStorage.setItem('charts', list.join('\n')));

export function chartedBy(glob: string): FeatureDescription[] {
  const matches = matcher([glob]);
  return features.value.filter(({ path }) => matches(path)).slice(0, MAX_LINES);
}

/** The recent values of every chart. They are collected in every view, so that no chart starts empty. */
export const history = new Traces();

const charted = computed(() => [LEVELS, ...globs.value].map((glob) => ({ glob, own: chartedBy(glob) })));

/**
 * The server limits the number of paths in a subscription, so a glob is sent unless it matches more than a chart can
 * draw. They are joined, so that the subscription is renewed only when one of them changes.
 */
const paths = computed(() =>
  charted.value.flatMap(({ glob, own }) => (own.length < MAX_LINES ? glob : own.map(({ path }) => path))).join('\n'),
);

/** The time of the latest frame in `history`. Charts are redrawn when it changes. */
export const chartTime = signal(0);

effect(() => history.follow(charted.value.flatMap(({ own }) => own)));

effect(() =>
  tutti.subscribe(
    paths.value.split('\n'),
    (frame) => {
      history.addFrame(frame);
      chartTime.value = frame.time;
    },
    { history: SPAN, onHistory: (past) => history.addPast(past), onEvent: (event) => history.addEvent(event) },
  ),
);
