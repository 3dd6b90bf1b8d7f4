import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { mayChange, numberAt, useSubscription } from '../connection/socket.ts';
import { status } from '../connection/status.ts';
import { AddInstrumentButton } from '../instruments/add.tsx';
import { AddSensorsButton } from './add.tsx';
import { CastList } from './cast-list.tsx';
import { JoinPhone } from './join-phone.tsx';
import { NoSensors } from './no-sensors.tsx';
import { PlacementForm } from './placement-form.tsx';
import { Sources } from './sources.tsx';
import './sensors.css';
import { ShakeDetector } from './shake.ts';
import { SensorTable } from './table.tsx';

export function SensorsView(): JSX.Element {
  const sensors = status.value?.sensors ?? [];
  const shaken = useSignal<string | undefined>(undefined);
  const selected = useSignal<string | undefined>(undefined);
  const detector = useMemo(() => new ShakeDetector(), []);
  useSubscription({
    paths: ['/sensor/*/level'],
    onMessage(message) {
      if (message.type !== 'frame') return;
      const levels = status.value?.sensors.map(({ id, path }): [string, number] => [
        id,
        numberAt(message.values, `${path}/level`) ?? 0,
      ]);
      shaken.value = detector.find(message.time, levels ?? []);
      // A shake must not change the selected sensor while the user is filling in the form.
      if (shaken.value && !document.querySelector('.placement-form:focus-within')) selected.value = shaken.value;
    },
  });
  if (!status.value?.sources.length && !status.value?.missing.length) return <NoSensors />;
  const sensor = sensors.find(({ id }) => id === selected.value);
  function select(id: string): void {
    selected.value = id;
    requestAnimationFrame(() => document.querySelector<HTMLInputElement>('.placement-form input')?.select());
  }
  return (
    <>
      <div class="heading">
        <h2 class="grow">{sensors.length > 0 ? 'What the dancers wear' : 'No sensor has sent data yet'}</h2>
        {mayChange.value && <AddInstrumentButton isSecondary />}
        <AddSensorsButton />
      </div>
      <div class={sensors.length > 0 ? 'sensors' : 'sensors waiting'}>
        <div>
          <CastList />
          <Sources />
          {sensors.length > 0 && (
            <SensorTable sensors={sensors} shaken={shaken.value} selected={selected.value} onSelect={select} />
          )}
        </div>
        <div class="side">
          {sensors.length > 0 && mayChange.value && <PlacementForm key={sensor?.id} sensor={sensor} />}
          {mayChange.value && <JoinPhone />}
        </div>
      </div>
    </>
  );
}
