import type { JSX } from 'preact';
import { formatDuration, formatLimb } from '../../../base/format.ts';
import type { SensorReport } from '../../../protocol/index.ts';
import { DancerLabel } from '../components/dancer-label.tsx';
import { Meter } from '../components/meter.tsx';
import { cast } from '../connection/cast.ts';
import { numberAt, values } from '../connection/socket.ts';
import { sensorWarnings } from './warnings.ts';

interface Props {
  sensors: SensorReport[];
  shaken: string | undefined;
  selected: string | undefined;
  onSelect: (id: string) => void;
}

const Level = ({ path, colour }: { path: string; colour?: string }): JSX.Element => (
  <Meter share={numberAt(values.value, `${path}/level`)} colour={colour} />
);

const ageOf = (seconds: number): string => (seconds < 1 ? `${Math.round(1000 * seconds)} ms` : formatDuration(seconds));

const batteryOf = (volts: number | null, charge: number | null): string =>
  charge !== null ? `${Math.round(100 * charge)}%` : volts !== null ? `${volts.toFixed(2)} V` : '–';

function State({ sensor, isShaken }: { sensor: SensorReport; isShaken: boolean }): JSX.Element {
  const warning = sensorWarnings.value.get(sensor.id);
  if (isShaken) return <b class="tag lead">Shaken</b>;
  if (warning) return <b class={`tag ${warning.isCritical ? 'bad' : 'warn'}`}>⚠ {warning.what}</b>;
  return <span class="muted">{sensor.online ? '✓ good' : 'idle'}</span>;
}

export function SensorTable({ sensors, shaken, selected, onSelect }: Props): JSX.Element {
  const dancers = new Map(cast.value.map((dancer, order) => [dancer.path, { ...dancer, order }]));
  const orderOf = ({ dancerPath }: SensorReport): number => dancers.get(dancerPath)?.order ?? 0;
  return (
    <section class="card scrolls" aria-label="Sensors">
      <table class="list">
        <thead>
          <tr>
            {['Sensor', 'Dancer', 'Limb', 'Level', 'State'].map((name) => (
              <th key={name} scope="col" class={name === 'Limb' ? 'wide-only' : undefined}>
                {name}
              </th>
            ))}
            {['Rate', 'Loss', 'Jitter', 'Age', 'Battery'].map((name) => (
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
              const { id, rate, loss, jitterMs, age, battery, charge } = sensor;
              const colour = dancers.get(sensor.dancerPath)?.colour;
              const warning = sensorWarnings.value.get(id);
              return (
                <tr key={id} class={warning && (warning.isCritical ? 'bad' : 'warn')} aria-current={id === selected}>
                  <th scope="row">
                    <button type="button" class="plain" title={`Place ${id}`} onClick={() => onSelect(id)}>
                      {id}
                    </button>
                  </th>
                  <td>
                    <DancerLabel name={sensor.dancer} colour={colour} />
                  </td>
                  <td class="wide-only">{formatLimb(sensor.limb)}</td>
                  <td>
                    <Level path={sensor.path} colour={colour} />
                  </td>
                  <td class="state">
                    <State sensor={sensor} isShaken={id === shaken} />
                  </td>
                  <td class="number">{rate === null ? '–' : `${Math.round(rate)} Hz`}</td>
                  <td class="number">{(100 * loss).toFixed(1)}%</td>
                  <td class="number">{jitterMs === null ? '–' : `${Math.round(jitterMs)} ms`}</td>
                  <td class="number">{ageOf(age)}</td>
                  <td class="number">{batteryOf(battery, charge)}</td>
                </tr>
              );
            })}
        </tbody>
      </table>
    </section>
  );
}
