import type { JSX } from 'preact';
import type { DeviceKind, DeviceLists, FoundDevice } from '../../../base/protocol-files.ts';
import { usePolled } from '../link/polled.ts';

const POLL_MS = 1500;
const WORDS: Record<DeviceKind, string> = {
  serial: 'Serial ports',
  usb: 'USB',
  bluetooth: 'Bluetooth',
  midi: 'MIDI ports',
  midiInput: 'MIDI ports',
};

interface Props {
  kinds: DeviceKind[];
  chosen: FoundDevice | undefined;
  /** Those that are offered whatever is plugged in. */
  always?: FoundDevice[];
  onChoose: (device: FoundDevice) => void;
}

/** What is plugged in now. */
export function DeviceList({ kinds, chosen, always = [], onChoose }: Props): JSX.Element {
  const lists = usePolled<DeviceLists>(`devices?kinds=${kinds}`, POLL_MS);
  const found = kinds.flatMap((kind) => lists?.[kind]?.found ?? []);
  return (
    <>
      <ul class="offers single" aria-label="Devices">
        {[...found, ...always].map((device) => (
          <li key={device.name + device.note}>
            <button
              type="button"
              aria-current={device.name === chosen?.name && device.note === chosen.note}
              onClick={() => onChoose(device)}
            >
              <span class="grow">
                <b>{device.name}</b>
                <small>{device.note}</small>
              </span>
            </button>
          </li>
        ))}
      </ul>
      <small role="status">
        {!lists && 'Looking for devices…'}
        {lists && found.length === 0 && 'No device is found. Plug one in or switch it on, and it appears here.'}
        {kinds.map((kind) => lists?.[kind]?.problem && <p key={kind}>{`${WORDS[kind]}: ${lists[kind].problem}`}</p>)}
      </small>
    </>
  );
}
