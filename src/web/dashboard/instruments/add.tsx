import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import demo from '../../../../config/sensemble.json?raw';
import { demoMappings, withoutDemo } from '../config/demo.ts';
import { draft, written } from '../config/draft.ts';
import { keysAt } from '../config/edit.ts';
import { mappingsIn } from '../config/written.ts';
import { useDoc } from '../forms/doc.ts';
import { cast } from '../link/cast.ts';
import { status } from '../link/status.ts';
import { choose } from '../mappings/chosen.ts';
import { LabelledChoice, type Option } from '../parts/choice.tsx';
import { closeDialog, Dialog, openDialog } from '../parts/dialog.tsx';
import { Problem } from '../parts/problem.tsx';
import { turnSoundOn } from '../sound/button.tsx';
import { type Instrument, KEY } from './instrument.ts';
import { INSTRUMENTS } from './instruments.ts';
import { placeInstrument } from './place.ts';

/** The output that a show is given if it has none. */
const FIRST_OUTPUT = 'synth';

function AddInstrument({ scene: given }: { scene: string | undefined }): JSX.Element {
  const doc = useDoc('held');
  const [outputs, scenes] = [keysAt(doc.text, ['outputs']), keysAt(doc.text, ['scenes'])];
  const dancer = useSignal('');
  // The newest, which is likely the one that it was added for.
  const output = useSignal(outputs.at(-1) ?? FIRST_OUTPUT);
  const scene = useSignal(given ?? '');
  const hasDemo = demoMappings(doc.text, demo).length > 0;
  const replacesDemo = useSignal(!draft.peek()?.file);
  const isInPage = (name: string): boolean => (doc.config.outputs?.[name] ?? { port: false }).port === false;

  async function add(instrument: Instrument): Promise<void> {
    const seat = { dancer: dancer.value || undefined, output: output.value, scene: scene.value || undefined };
    if (isInPage(seat.output)) turnSoundOn();
    const cleared = (text: string): string => (hasDemo && replacesDemo.value ? withoutDemo(text, demo) : text);
    if (!(await doc.commit((text) => placeInstrument(cleared(text), instrument, seat)))) return;
    const added = mappingsIn(draft.peek()?.text ?? '{}').filter((each) => each.scene === seat.scene);
    choose(added.find(({ config }) => config.name === added.at(-1)?.config.name)?.path);
    closeDialog();
    location.hash = '#mappings';
  }

  return (
    <Dialog title="Add instrument" isWide>
      <div class="fields">
        <LabelledChoice
          label="Who plays it"
          value={dancer.value}
          options={[['', 'Everyone'], ...cast.value.map(({ segment, name }): Option => [segment, name])]}
          onChange={(to) => (dancer.value = to)}
        />
        <LabelledChoice
          label="Where it goes"
          value={output.value}
          options={(outputs.length > 0 ? outputs : [FIRST_OUTPUT]).map((name) => [
            name,
            isInPage(name) ? `${name} (this page)` : name,
          ])}
          onChange={(to) => (output.value = to)}
        />
        {scenes.length > 0 && (
          <LabelledChoice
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
            In place of the demo's piece
          </label>
        )}
      </div>
      <Problem text={doc.problem} />
      <ul class="offers" aria-label="Instruments">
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

export const AddInstrumentButton = ({ isQuiet }: { isQuiet?: boolean }): JSX.Element => (
  <button
    type="button"
    class={isQuiet ? undefined : 'primary'}
    disabled={!written.value}
    onClick={() => addInstrument(status.value?.scene ?? undefined)}
  >
    Add instrument
  </button>
);
