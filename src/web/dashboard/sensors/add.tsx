import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { DeviceKind, FoundDevice, TakeList } from '../../../base/protocol-files.ts';
import { written } from '../config/draft.ts';
import { removeAt } from '../config/edit.ts';
import { type Connection, readConfig } from '../config/written.ts';
import { ConnectionForm, type Preset, withOtherTypes } from '../forms/connection.tsx';
import { typesIn } from '../forms/schema.ts';
import { OpenRecording } from '../frame/drop-zone.tsx';
import { usePolled } from '../link/polled.ts';
import { mayChange } from '../link/socket.ts';
import { command, status } from '../link/status.ts';
import { Choice } from '../parts/choice.tsx';
import { Chooser } from '../parts/chooser.tsx';
import { DeviceList } from '../parts/device-list.tsx';
import { closeDialog, Dialog, openDialog } from '../parts/dialog.tsx';

const EVERYWHERE = '0.0.0.0';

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
    config: { type: 'osc', host: EVERYWHERE },
  },
  {
    title: 'Sensor Logger',
    name: 'Sensor Logger',
    about: "The app's HTTP push, or a board that posts JSON.",
    config: { type: 'http', host: EVERYWHERE },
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

/** The types that are picked from what is plugged in. */
const LISTED: Record<string, DeviceKind[]> = { serial: ['serial', 'usb', 'bluetooth'], midi: ['midiInput'] };
const BY_HAND: Record<string, FoundDevice[]> = {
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

/** The simulated dancers give way to real ones. */
const withoutSimulation = (text: string): string =>
  Object.entries(readConfig(text).sources ?? {}).reduce(
    (rest, [name, { type }]) => (type === 'simulate' ? removeAt(rest, ['sources', name]) : rest),
    text,
  );

function show(): void {
  closeDialog();
  location.hash = '#sensors';
  if (status.value?.dropped) void command('eject');
}

const Settings = ({ name, config }: { name: string; config: Connection }): JSX.Element => (
  <ConnectionForm
    section="sources"
    name={name}
    fresh={config}
    also={['simulate', 'midi'].includes(config.type) ? undefined : withoutSimulation}
    action={config.type === 'phones' ? 'Open the port and show the code' : 'Add'}
    onDone={show}
  />
);

function Device({ name, config: { type } }: Preset): JSX.Element {
  const chosen = useSignal<FoundDevice | undefined>(undefined);
  const config = chosen.value?.config;
  return (
    <>
      <DeviceList
        kinds={LISTED[type]}
        always={BY_HAND[type]}
        chosen={chosen.value}
        onChoose={(to) => (chosen.value = to)}
      />
      {config && <Settings key={JSON.stringify(config)} name={name} config={config} />}
    </>
  );
}

function Recording({ name, config }: Preset): JSX.Element {
  const files = usePolled<TakeList>('takes', 2000)?.takes.map(({ file }) => file);
  const chosen = useSignal('');
  const file = chosen.value || files?.[0];
  return (
    <>
      {files && file && (
        <>
          <Choice label="Take" value={file} options={files} onChange={(to) => (chosen.value = to)} />
          <Settings key={file} name={name} config={{ ...config, files: [file] }} />
        </>
      )}
      <p class="quiet">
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
  const hasPhones = useSignal(Object.values(written.peek()?.sources ?? {}).some((each) => each.type === 'phones'));
  if (type === 'phones' && hasPhones.value)
    return (
      <div class="group">
        <p>This show takes phones already, as many as you like.</p>
        <button type="button" class="primary" onClick={show}>
          Show the code
        </button>
      </div>
    );
  if (type === 'replay') return <Recording {...preset} />;
  return type in LISTED ? <Device {...preset} /> : <Settings {...preset} />;
}

function AddSensors(): JSX.Element {
  const presets = sourcePresets();
  const chosen = useSignal(presets[0].title);
  const preset = presets.find(({ title }) => title === chosen.value) as Preset;
  return (
    <Dialog title="Add sensors" isWide>
      <Chooser
        label="Kind of sensor"
        titles={presets.map(({ title }) => title)}
        chosen={chosen.value}
        onChoose={(title) => (chosen.value = title)}
      >
        <p>{preset.about}</p>
        <Form {...preset} />
      </Chooser>
    </Dialog>
  );
}

export const AddSensorsButton = (): JSX.Element | null =>
  mayChange.value ? (
    <button type="button" class="primary" disabled={!written.value} onClick={() => openDialog(<AddSensors />)}>
      Add sensors
    </button>
  ) : null;
