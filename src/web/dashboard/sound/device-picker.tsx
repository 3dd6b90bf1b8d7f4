import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { LabelledSelect } from '../components/select.tsx';
import { showError } from '../connection/api.ts';
import { canChooseDevice } from './audio-graph.ts';
import { preferences, setPreferences } from './preferences.ts';

async function listDevices(): Promise<MediaDeviceInfo[]> {
  const devices = await navigator.mediaDevices.enumerateDevices();
  return devices.filter(({ kind, deviceId, label }) => kind === 'audiooutput' && label && deviceId !== 'default');
}

/** Browsers name the audio devices only to a page that may use the microphone. It is closed again at once. */
async function askForDevices(): Promise<void> {
  const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
  for (const track of stream.getTracks()) track.stop();
}

function Devices(): JSX.Element {
  const devices = useSignal<MediaDeviceInfo[]>([]);
  const refresh = async (): Promise<void> => {
    devices.value = await listDevices();
  };
  useEffect(() => {
    void refresh();
    navigator.mediaDevices.addEventListener('devicechange', refresh);
    return () => navigator.mediaDevices.removeEventListener('devicechange', refresh);
  }, []);
  const { device } = preferences.value;
  const labels = new Map([
    ['', "The system's default"],
    [device.id, device.label || "The system's default"],
  ]);
  for (const { deviceId, label } of devices.value) labels.set(deviceId, label);
  const refused = (): void =>
    showError('The browser did not allow it. Choose the audio device in the system settings instead.');
  return (
    <>
      <LabelledSelect
        label="Audio device"
        value={device.id}
        options={[...labels]}
        onChange={(id) => setPreferences({ device: { id, label: id && (labels.get(id) ?? '') } })}
      />
      {devices.value.length === 0 && (
        <p class="muted">
          <button type="button" class="small" onClick={() => askForDevices().then(refresh, refused)}>
            List the devices
          </button>{' '}
          The browser lists them only if you allow the microphone. Tutti records nothing.
        </p>
      )}
    </>
  );
}

export const DevicePicker = (): JSX.Element =>
  canChooseDevice ? <Devices /> : <p class="muted">This browser plays on the system's default audio device.</p>;
