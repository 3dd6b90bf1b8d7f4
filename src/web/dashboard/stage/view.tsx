import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { cast } from '../connection/cast.ts';
import { computedByValue } from '../connection/computed-by-value.ts';
import { useSubscription } from '../connection/socket.ts';
import { status } from '../connection/status.ts';
import { NoSensors } from '../sensors/no-sensors.tsx';
import { Welcome } from '../shows/welcome.tsx';
import { LEVELS } from '../timing/history.ts';
import { StripChart } from '../timing/strip-chart.tsx';
import { Ensemble } from './ensemble.tsx';
import { Figure, MissingFigure } from './figure.tsx';
import { RecordingNotice } from './recording-notice.tsx';
import './stage.css';

const MAX_FIGURES = 64;
const FLASH: Keyframe[] = [{ opacity: 1 }, { opacity: 0 }];
const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');

/** Returns a number of columns, up to `most`, that gives rows of nearly equal length. */
const columnsFor = (count: number, most: number): number => Math.ceil(count / Math.ceil(count / most));

/** The roles that have never had a sensor. */
const unjoinedRoles = computedByValue(() => {
  const roles = (status.value?.cast.roles ?? []).filter((role) => !cast.value.some(({ path }) => path === role.path));
  return roles.map(({ name }) => name);
});

export function StageView(): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const dancers = cast.value;
  const shown = dancers.slice(0, MAX_FIGURES);
  const missing = unjoinedRoles.value.slice(0, MAX_FIGURES - shown.length);
  const count = shown.length + missing.length;
  const owners = dancers.length > MAX_FIGURES ? shown.map(({ path }) => path) : ['/dancer/*'];
  const lifts = shown.flatMap(({ sensors }) => (sensors.length === 1 ? `${sensors[0].path}/lift` : []));
  useSubscription({
    paths: ['/ensemble/*', ...owners.map((path) => `${path}/**`), ...lifts],
    onMessage(message) {
      if (message.type !== 'event') return;
      // A path never contains quotes, so it is safe in a selector. The animation starts from the event, so that no hit
      // is delayed or lost between frames.
      const flash = root.current?.querySelector(`[data-flash="${message.path}"]`);
      flash?.animate(FLASH, { duration: reducedMotion.matches ? 900 : 320, easing: 'ease-out' });
    },
  });
  if (dancers.length === 0)
    return (
      <>
        <RecordingNotice />
        <NoSensors />
      </>
    );
  return (
    <div class="stage" ref={root}>
      <Welcome />
      <RecordingNotice />
      <Ensemble />
      <ul
        class={`figures ${count > 16 ? 'crowd' : count > 8 ? 'many' : ''}`}
        aria-label="Dancers"
        style={{
          '--columns': columnsFor(count, 9),
          '--upright-columns': columnsFor(count, count > 12 ? 5 : 4),
        }}
      >
        {shown.map((dancer) => (
          <Figure key={dancer.path} dancer={dancer} />
        ))}
        {missing.map((name) => (
          <MissingFigure key={name} name={name} />
        ))}
      </ul>
      {dancers.length > shown.length && (
        <p class="muted">
          These are the first {shown.length} of {dancers.length} dancers.
        </p>
      )}
      {dancers.length <= 8 && <StripChart glob={LEVELS} title="Level" />}
    </div>
  );
}
