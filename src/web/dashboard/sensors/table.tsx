import type { JSX } from 'preact';
import { formatDuration, formatLimb } from '../../../base/format.ts';
import type { SensorReport } from '../../../base/protocol.ts';
import { cast } from '../link/cast.ts';
import { numberAt, values } from '../link/socket.ts';
import { Meter } from '../parts/meter.tsx';
import { Name } from '../parts/name.tsx';
import { troubles } from './trouble.ts';

interface Props {
  sensors: SensorReport[];
  shaken: string | undefined;
  chosen: string | undefined;
  onChoose: (id: string) => void;
}

const Level = ({ path, colour }: { path: string; colour?: string }): JSX.Element => (
  <Meter share={numberAt(values.value, `${path}/level`)} colour={colour} />
);

const ageOf = (seconds: number): string => (seconds < 1 ? `${Math.round(1000 * seconds)} ms` : formatDuration(seconds));

function State({ sensor, isShaken }: { sensor: SensorReport; isShaken: boolean }): JSX.Element {
  const trouble = troubles.value.get(sensor.id);
  if (isShaken) return <b class="tag lead">Shaken</b>;
  if (trouble) return <b class={`tag ${trouble.isGrave ? 'bad' : 'warn'}`}>⚠ {trouble.what}</b>;
  return <span class="quiet">{sensor.online ? '✓ good' : 'resting'}</span>;
}

export function SensorTable({ sensors, shaken, chosen, onChoose }: Props): JSX.Element {
  const dancers = new Map(cast.value.map((dancer, order) => [dancer.path, { ...dancer, order }]));
  const orderOf = ({ dancerPath }: SensorReport): number => dancers.get(dancerPath)?.order ?? 0;
  return (
    <section class="card scrolls" aria-label="Sensors">
      <table class="list">
        <thead>
          <tr>
            {['Sensor', 'Dancer', 'Limb', 'Level', 'State'].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
            {['Rate', 'Loss', 'Age', 'Battery'].map((name) => (
              <th key={name} scope="col" class="number">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sensors
            .toSorted((a, b) => orderOf(a) - orderOf(b))
            .map((sensor) => {
              const { id, rate, loss, age, battery } = sensor;
              const colour = dancers.get(sensor.dancerPath)?.colour;
              const trouble = troubles.value.get(id);
              return (
                <tr key={id} class={trouble && (trouble.isGrave ? 'bad' : 'warn')} aria-current={id === chosen}>
                  <th scope="row">
                    <button type="button" class="plain" title={`Place ${id}`} onClick={() => onChoose(id)}>
                      {id}
                    </button>
                  </th>
                  <td>
                    <Name name={sensor.dancer} colour={colour} />
                  </td>
                  <td>{formatLimb(sensor.limb)}</td>
                  <td>
                    <Level path={sensor.path} colour={colour} />
                  </td>
                  <td class="state">
                    <State sensor={sensor} isShaken={id === shaken} />
                  </td>
                  <td class="number">{rate === null ? '–' : `${Math.round(rate)} Hz`}</td>
                  <td class="number">{(100 * loss).toFixed(1)}%</td>
                  <td class="number">{ageOf(age)}</td>
                  <td class="number">{battery === null ? '–' : `${battery.toFixed(2)} V`}</td>
                </tr>
              );
            })}
        </tbody>
      </table>
    </section>
  );
}
