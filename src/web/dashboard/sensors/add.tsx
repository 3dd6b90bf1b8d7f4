import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { DeviceKind, FoundDevice } from '../../../protocol/index.ts';
import { DeviceList } from '../components/device-list.tsx';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { Select } from '../components/select.tsx';
import { parsedDraft } from '../config/draft.ts';
import { removeAt } from '../config/edit.ts';
import { type Connection, readConfig } from '../config/written.ts';
import { mayChange } from '../connection/socket.ts';
import { command, status } from '../connection/status.ts';
import { useReply } from '../connection/use-reply.ts';
import { ConnectionForm, type Preset, withOtherTypes } from '../forms/connection-form.tsx';
import { PresetTabs } from '../forms/preset-tabs.tsx';
import { typesIn } from '../forms/schema.ts';
import { OpenRecording } from '../shell/drop-zone.tsx';

const ALL_INTERFACES = '0.0.0.0';

const PRESETS: Preset[] = [
  {
    title: 'Phones',
    name: 'Phones',
    about: 'Any phone on the same Wi-Fi joins by a QR code, with no app.',
    config: { type: 'phones' },
  },
  {
    title: 'Serial, USB or Bluetooth',
    name: 'Device',
    about: 'A WAX3, WAX9, Sensemble, AnyShake or Arduino. Tutti finds its format from what it sends.',
    config: { type: 'serial' },
  },
  {
    title: 'Wi-Fi board or OSC app',
    name: 'Boards',
    about: 'A R-IoT, an ESP32, CoMote, ZIG SIM or anything else that sends OSC to this computer.',
    config: { type: 'osc', host: ALL_INTERFACES },
  },
  {
    title: 'Sensor Logger',
    name: 'Sensor Logger',
    about: "The app's HTTP push, or a board that posts JSON.",
    config: { type: 'http', host: ALL_INTERFACES },
  },
  {
    title: 'A recording',
    name: 'Recording',
    about: "A take from the show's folder, as a source that is saved with the show.",
    config: { type: 'replay', loop: true },
  },
  {
    title: 'Simulated dancers',
    name: 'Simulation',
    about: 'A short piece with solos, unison and canon, for working without dancers.',
    config: { type: 'simulate' },
  },
  {
    title: 'MIDI faders or clock',
    name: 'Faders',
    about: "A musician's faders, pedals and clock, as signals for mappings.",
    config: { type: 'midi' },
  },
];

/** The source types that are picked from a list of connected devices, and the device kinds to list for each. */
const DEVICE_KINDS: Record<string, DeviceKind[]> = { serial: ['serial', 'usb', 'bluetooth'], midi: ['midiInput'] };
const MANUAL_DEVICES: Record<string, FoundDevice[]> = {
  serial: [
    { name: 'A port that is not listed', config: { type: 'serial', path: '' } },
    { name: 'A Sensemble basestation, once it is plugged in', config: { type: 'usb' } },
    { name: 'Any WAX9 by Bluetooth, once it is on', config: { type: 'bluetooth' } },
  ],
  midi: [
    { name: "A port of Tutti's own", note: 'For a program on this computer to send to', config: { type: 'midi' } },
  ],
};

export const sourcePresets = (): Preset[] =>
  withOtherTypes(
    'sources',
    PRESETS.filter(({ config }) => typesIn('sources').has(config.type)),
    ['usb', 'bluetooth'],
  );

/** Removes the simulated dancers, for when a real source is added. */
const withoutSimulation = (text: string): string =>
  Object.entries(readConfig(text).sources ?? {}).reduce(
    (rest, [name, { type }]) => (type === 'simulate' ? removeAt(rest, ['sources', name]) : rest),
    text,
  );

function goToSensors(): void {
  closeDialog();
  location.hash = '#sensors';
  if (status.value?.dropped) void command('eject');
}

const Settings = ({ name, config }: { name: string; config: Connection }): JSX.Element => (
  <ConnectionForm
    section="sources"
    name={name}
    initial={config}
    beforeAdding={['simulate', 'midi'].includes(config.type) ? undefined : withoutSimulation}
    action={config.type === 'phones' ? 'Open the port and show the code' : 'Add'}
    onDone={goToSensors}
  />
);

function Device({ name, config: { type } }: Preset): JSX.Element {
  const selected = useSignal<FoundDevice | undefined>(undefined);
  const config = selected.value?.config;
  return (
    <>
      <DeviceList
        kinds={DEVICE_KINDS[type]}
        always={MANUAL_DEVICES[type]}
        selected={selected.value}
        onSelect={(to) => (selected.value = to)}
      />
      {config && <Settings key={JSON.stringify(config)} name={name} config={config} />}
    </>
  );
}

function Recording({ name, config }: Preset): JSX.Element {
  const files = useReply('GET /api/takes', {})?.takes.map(({ file }) => file);
  const selected = useSignal('');
  const file = selected.value || files?.[0];
  return (
    <>
      {files && file && (
        <>
          <Select label="Take" value={file} options={files} onChange={(to) => (selected.value = to)} />
          <Settings key={file} name={name} config={{ ...config, files: [file] }} />
        </>
      )}
      <p class="muted">
        {files?.length === 0 && 'The folder has no take yet. '}A file from elsewhere plays in place of the sensors until
        it is ejected, and is not saved with the show.
      </p>
      <div class="group">
        <OpenRecording onPlay={closeDialog} />
      </div>
    </>
  );
}

function Form(preset: Preset): JSX.Element {
  const { type } = preset.config;
  const hasPhones = useSignal(Object.values(parsedDraft.peek()?.sources ?? {}).some((each) => each.type === 'phones'));
  if (type === 'phones' && hasPhones.value)
    return (
      <div class="group">
        <p>This show already has a source for phones, and any number can join it.</p>
        <button type="button" class="primary" onClick={goToSensors}>
          Show the code
        </button>
      </div>
    );
  if (type === 'replay') return <Recording {...preset} />;
  return type in DEVICE_KINDS ? <Device {...preset} /> : <Settings {...preset} />;
}

const AddSensors = (): JSX.Element => (
  <Dialog title="Add sensors" isWide>
    <PresetTabs label="Kind of sensor" presets={sourcePresets()} Form={Form} />
  </Dialog>
);

export const AddSensorsButton = (): JSX.Element | null =>
  mayChange.value ? (
    <button type="button" class="primary" disabled={!parsedDraft.value} onClick={() => openDialog(<AddSensors />)}>
      Add sensors
    </button>
  ) : null;
