import type { JSX } from 'preact';
import { EmptyState } from '../components/empty-state.tsx';
import { status } from '../connection/status.ts';
import { AddSensorsButton } from './add.tsx';

export function NoSensors(): JSX.Element | null {
  if (!status.value) return null;
  return (
    <EmptyState title="No sensor has sent data yet">
      {status.value.sources.length > 0 ? (
        <p>
          Switch the sensors on. The code for phones is under <a href="#sensors">Sensors</a>.
        </p>
      ) : (
        <p>Add phones, a device, a recording or the simulated dancers.</p>
      )}
      <AddSensorsButton />
    </EmptyState>
  );
}
