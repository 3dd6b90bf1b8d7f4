import type { JSX } from 'preact';
import type { DeviceKind, FoundDevice } from '../../../protocol/index.ts';
import { useReply } from '../connection/use-reply.ts';

const LABELS: Record<DeviceKind, string> = {
  serial: 'Serial ports',
  usb: 'USB',
  bluetooth: 'Bluetooth',
  midi: 'MIDI ports',
  midiInput: 'MIDI ports',
};

interface Props {
  kinds: DeviceKind[];
  selected: FoundDevice | undefined;
  /** Entries that are always listed, in addition to the detected devices. */
  always?: FoundDevice[];
  onSelect: (device: FoundDevice) => void;
}

/** Lists the devices that are connected now, and refreshes as they come and go. */
export function DeviceList({ kinds, selected, always = [], onSelect }: Props): JSX.Element {
  const lists = useReply('GET /api/devices', { kinds: kinds.join() });
  const found = kinds.flatMap((kind) => lists?.[kind]?.found ?? []);
  return (
    <>
      <ul class="option-list single" aria-label="Devices">
        {[...found, ...always].map((device) => (
          <li key={device.name + device.note}>
            <button
              type="button"
              aria-current={device.name === selected?.name && device.note === selected.note}
              onClick={() => onSelect(device)}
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
        {kinds.map((kind) => lists?.[kind]?.problem && <p key={kind}>{`${LABELS[kind]}: ${lists[kind].problem}`}</p>)}
      </small>
    </>
  );
}
