import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import demo from '../../../../config/sensemble.json?raw';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { LabelledSelect, type Option } from '../components/select.tsx';
import { demoMappings, withoutDemo } from '../config/demo.ts';
import { draft, parsedDraft } from '../config/draft.ts';
import { keysAt } from '../config/edit.ts';
import { mappingsIn } from '../config/written.ts';
import { cast } from '../connection/cast.ts';
import { useFormState } from '../forms/form-state.ts';
import { select } from '../mappings/selection.ts';
import { viewedScene } from '../scenes/viewed.ts';
import { turnSoundOn } from '../sound/button.tsx';
import { type Instrument, KEY } from './instrument.ts';
import { INSTRUMENTS } from './instruments.ts';
import { placeInstrument } from './place.ts';

/** The name of the output that is created for a show that has none. */
const FIRST_OUTPUT = 'synth';

function AddInstrument({ scene: given }: { scene: string | undefined }): JSX.Element {
  const form = useFormState('deferred');
  const [outputs, scenes] = [keysAt(form.text, ['outputs']), keysAt(form.text, ['scenes'])];
  const dancer = useSignal('');
  // The default is the newest output, which the user has probably just added for this instrument.
  const output = useSignal(outputs.at(-1) ?? FIRST_OUTPUT);
  const scene = useSignal(given ?? '');
  const hasDemo = demoMappings(form.text, demo).length > 0;
  const replacesDemo = useSignal(!draft.peek()?.file);
  const isInPage = (name: string): boolean => (form.config.outputs?.[name] ?? { port: false }).port === false;

  async function add(instrument: Instrument): Promise<void> {
    const placement = { dancer: dancer.value || undefined, output: output.value, scene: scene.value || undefined };
    if (isInPage(placement.output)) turnSoundOn();
    const cleared = (text: string): string => (hasDemo && replacesDemo.value ? withoutDemo(text, demo) : text);
    if (!(await form.commit((text) => placeInstrument(cleared(text), instrument, placement)))) return;
    const added = mappingsIn(draft.peek()?.text ?? '{}').filter((each) => each.scene === placement.scene);
    select(added.find(({ config }) => config.name === added.at(-1)?.config.name)?.path);
    closeDialog();
    location.hash = '#music';
  }

  return (
    <Dialog title="Add instrument" isWide>
      <div class="fields">
        <LabelledSelect
          label="Who plays it"
          value={dancer.value}
          options={[['', 'Everyone'], ...cast.value.map(({ segment, name }): Option => [segment, name])]}
          onChange={(to) => (dancer.value = to)}
        />
        <LabelledSelect
          label="Where it goes"
          value={output.value}
          options={(outputs.length > 0 ? outputs : [FIRST_OUTPUT]).map((name) => [
            name,
            isInPage(name) ? `${name} (this page)` : name,
          ])}
          onChange={(to) => (output.value = to)}
        />
        {scenes.length > 0 && (
          <LabelledSelect
            label="Scene"
            value={scene.value}
            options={[['', 'Every scene'], ...scenes]}
            onChange={(to) => (scene.value = to)}
          />
        )}
        {hasDemo && (
          <label class="check">
            <input
              type="checkbox"
              checked={replacesDemo.value}
              onChange={() => (replacesDemo.value = !replacesDemo.value)}
            />
            Replace the demo's mappings
          </label>
        )}
      </div>
      <ProblemNotice text={form.problem} />
      <ul class="option-list" aria-label="Instruments">
        {INSTRUMENTS.map((instrument) => (
          <li key={instrument.name}>
            <button type="button" onClick={() => add(instrument)}>
              <span class="grow">
                <b>{instrument.title}</b>
                <small>{instrument.about}</small>
              </span>
              {cast.value.length < (instrument.needs ?? 0) && <span class="tag">Needs {instrument.needs} dancers</span>}
            </button>
          </li>
        ))}
      </ul>
      <small>All are in {KEY}, so any of them sound well together. Each becomes mappings that you can change.</small>
    </Dialog>
  );
}

export function addInstrument(scene: string | undefined): void {
  openDialog(<AddInstrument scene={scene} />);
}

export const AddInstrumentButton = ({ isSecondary }: { isSecondary?: boolean }): JSX.Element => (
  <button
    type="button"
    class={isSecondary ? undefined : 'primary'}
    disabled={!parsedDraft.value}
    onClick={() => addInstrument(viewedScene.value)}
  >
    Add instrument
  </button>
);
