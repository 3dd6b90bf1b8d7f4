import type { JSX } from 'preact';
import { cast, type Dancer } from '../connection/cast.ts';
import { NoSensors } from '../sensors/no-sensors.tsx';
import { Charts } from './charts.tsx';
import { pair as compared, selected } from './curves.ts';
import { HeatMap } from './heat-map.tsx';
import { Matrix } from './matrix.tsx';
import './timing.css';

function DancerChoice({ pair, side }: { pair: Dancer[]; side: number }): JSX.Element {
  const paths = pair.map(({ path }) => path);
  return (
    <select
      aria-label={side === 0 ? 'First dancer' : 'Second dancer'}
      value={paths[side]}
      onChange={({ currentTarget: { value } }) => {
        selected.value = paths.includes(value) ? paths.toReversed() : paths.with(side, value);
      }}
    >
      {cast.value.map(({ path, name }) => (
        <option key={path} value={path}>
          {name}
        </option>
      ))}
    </select>
  );
}

function Pairs(): JSX.Element {
  const pair = compared.value;
  return (
    <div class="pairs">
      <section class="card">
        <h2>Who is ahead</h2>
        <Matrix pair={pair} onSelect={(...two) => (selected.value = two.map(({ path }) => path))} />
      </section>
      <section class="card">
        <div class="heading">
          <h2 title="Their cross-covariance">How alike, at each lag</h2>
          <span class="group">
            <DancerChoice pair={pair} side={0} /> and <DancerChoice pair={pair} side={1} />
          </span>
        </div>
        <HeatMap key={pair[0].path + pair[1].path} first={pair[0]} second={pair[1]} />
      </section>
    </div>
  );
}

export function TimingView(): JSX.Element {
  if (cast.value.length === 0) return <NoSensors />;
  return (
    <>
      {cast.value.length > 1 ? (
        <Pairs />
      ) : (
        <p class="card muted">Timing compares dancers, and there is only one so far. Add another under Sensors.</p>
      )}
      <Charts />
    </>
  );
}
