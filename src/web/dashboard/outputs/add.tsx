import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { FoundDevice } from '../../../protocol/index.ts';
import { DeviceList } from '../components/device-list.tsx';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { draft, parsedDraft } from '../config/draft.ts';
import { keysAt } from '../config/edit.ts';
import { referencesTo, transferMappings } from '../config/restructure.ts';
import { type Connection, playsInPage } from '../config/written.ts';
import { ConnectionForm, type Preset, withOtherTypes } from '../forms/connection-form.tsx';
import { PresetTabs } from '../forms/preset-tabs.tsx';
import { ABLETON_OSC_PORT, QLAB_PORT } from '../mappings/recipes.ts';
import { WEKINATOR_PORT } from '../mappings/wekinator.ts';

const osc = (title: string, about: string, settings: object): Preset => ({
  title,
  name: title,
  about,
  config: { type: 'osc', ...settings },
});

const PRESETS: Preset[] = [
  {
    title: 'MIDI',
    name: 'MIDI',
    about: 'A synthesizer, or a DAW such as Ableton Live, Logic or Reaper.',
    config: { type: 'midi' },
  },
  {
    title: 'Speakers',
    name: 'speakers',
    about: "Tutti's own sampled instruments and your audio files, played by this page.",
    config: { type: 'audio' },
  },
  osc('Max', 'In the patch, give [udpreceive] this port, and pick addresses with [route].', { port: 7400 }),
  osc('Pure Data', 'In the patch, give [netreceive -u -b] this port, and follow it with [oscparse].', { port: 9000 }),
  osc('SuperCollider', "This is the language's own port. Listen with an OSCdef.", { port: 57120 }),
  osc('TouchDesigner', 'Give an OSC In CHOP this port. Hits and names need an OSC In DAT.', { port: 10000, rate: 60 }),
  osc('QLab', 'Allow OSC control in the workspace settings. A mapping or a scene can then start a cue.', {
    port: QLAB_PORT,
    rate: 30,
    bundle: false,
  }),
  osc(
    'AbletonOSC',
    'Ableton Live with the AbletonOSC control surface. A mapping can then move a fader or fire a clip.',
    {
      port: ABLETON_OSC_PORT,
      rate: 30,
      bundle: false,
    },
  ),
  osc('Wekinator', 'Then press Add mapping for each movement: they go as one list to /wek/inputs.', {
    port: WEKINATOR_PORT,
    rate: 30,
    steady: true,
    bundle: false,
  }),
  {
    ...osc('Other OSC', 'Any program that listens for OSC, here or on another computer.', { port: 9000 }),
    name: 'OSC',
  },
  {
    title: 'MQTT',
    name: 'MQTT',
    about: 'A broker, for lights, an installation or another Tutti.',
    config: { type: 'mqtt' },
  },
  { title: 'Web page', name: 'Page', about: "A page of your own, on Tutti's WebSocket.", config: { type: 'ws' } },
];

const OWN_PORTS: FoundDevice[] = [
  {
    name: "Tutti's own port",
    note: 'A DAW on this computer lists it as the input "Tutti". On Windows, first make that port with loopMIDI.',
    config: { type: 'midi' },
  },
  { name: 'The dashboard only', note: 'Heard with Turn sound on', config: { type: 'midi', port: false } },
];

export const outputPresets = (): Preset[] => withOtherTypes('outputs', PRESETS);

const Settings = ({ name, config }: { name: string; config: Connection }): JSX.Element => (
  <ConnectionForm section="outputs" name={name} initial={config} action="Add" onDone={closeDialog} />
);

function MidiPort({ name }: Preset): JSX.Element {
  const selected = useSignal(OWN_PORTS[0]);
  const config = selected.value.config as Connection;
  const takesOver = useSignal(true);
  const text = draft.value?.text ?? '{}';
  const inPage = keysAt(text, ['outputs']).find(
    (each) => playsInPage(parsedDraft.value?.outputs?.[each]) && referencesTo(text, 'output', each).length > 0,
  );
  return (
    <>
      <DeviceList
        kinds={['midi']}
        always={OWN_PORTS}
        selected={selected.value}
        onSelect={(to) => (selected.value = to)}
      />
      <ConnectionForm
        key={JSON.stringify(config)}
        section="outputs"
        name={name}
        initial={config}
        afterNaming={inPage && takesOver.value ? (each, to) => transferMappings(each, inPage, to) : undefined}
        action="Add"
        onDone={closeDialog}
      >
        {inPage && (
          <label class="check">
            <input type="checkbox" checked={takesOver.value} onChange={() => (takesOver.value = !takesOver.value)} />
            Send it what now plays only in this page
          </label>
        )}
      </ConnectionForm>
    </>
  );
}

const Form = (preset: Preset): JSX.Element =>
  preset.config.type === 'midi' ? <MidiPort {...preset} /> : <Settings {...preset} />;

const AddOutput = (): JSX.Element => (
  <Dialog title="Add output" isWide>
    <PresetTabs label="Kind of output" presets={outputPresets()} Form={Form} />
  </Dialog>
);

export const AddOutputButton = (): JSX.Element => (
  <button type="button" class="primary" disabled={!parsedDraft.value} onClick={() => openDialog(<AddOutput />)}>
    Add output
  </button>
);
