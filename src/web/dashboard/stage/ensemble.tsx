import type { JSX } from 'preact';
import { Meter } from '../components/meter.tsx';
import { numberAt, values } from '../connection/socket.ts';
import { useThrottled } from '../connection/use-throttled.ts';

const LiveMeter = ({ path }: { path: string }): JSX.Element => <Meter share={numberAt(values.value, path)} />;

export function Ensemble(): JSX.Element {
  const frame = useThrottled(values);
  const tempo = numberAt(frame, '/ensemble/tempo');
  return (
    <dl class="ensemble">
      {['Level', 'Sync'].map((name) => {
        const path = `/ensemble/${name.toLowerCase()}`;
        return (
          <div key={name} class="card">
            <dt>{name}</dt>
            <dd>
              <b>{numberAt(frame, path)?.toFixed(2) ?? '–'}</b>
              <LiveMeter path={path} />
            </dd>
          </div>
        );
      })}
      <div class="card">
        <dt>Beat</dt>
        <dd>
          <span class="beat">
            <i data-flash="/ensemble/beat" />
          </span>
          {tempo === null ? (
            <span class="muted">No pulse</span>
          ) : (
            <b>
              {Math.round(tempo)} <small>bpm</small>
            </b>
          )}
        </dd>
      </div>
    </dl>
  );
}
