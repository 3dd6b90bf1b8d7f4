import { useComputed, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import demo from '../../../../config/sensemble.json?raw';
import { INSTRUMENTS } from '../../../mapping/instruments/list.ts';
import type { InstrumentConfig, InstrumentName } from '../../../mapping/instruments/schema.ts';
import { BrowseButton } from '../audio-files/browse-button.tsx';
import { addAudioFiles } from '../audio-files/dialog.tsx';
import { SOUND_EXTENSIONS } from '../audio-files/upload.ts';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { LabelledSelect } from '../components/select.tsx';
import { demoMappings, withoutDemo } from '../config/demo.ts';
import { draft, edit, parsedDraft } from '../config/draft.ts';
import { keysAt } from '../config/edit.ts';
import { playsInPage } from '../config/written.ts';
import { tutti } from '../connection/api.ts';
import { cast } from '../connection/cast.ts';
import { status } from '../connection/status.ts';
import { viewedScene, viewScene } from '../scenes/viewed.ts';
import { turnSoundOn } from '../sound/button.tsx';
import { simplifyConfigError } from '../text/labels.ts';
import { addInstrument, SPEAKERS, withOutput } from './edits.ts';
import { NOTE_INSTRUMENTS } from './names.ts';
import { PlayerChoice } from './players.tsx';

const stopTrying = (): void => void tutti.request('POST /api/audition/stop', {}).catch(() => {});

function AddInstrument({ scene: given }: { scene: string | undefined }): JSX.Element {
  const text = draft.value?.text ?? '{}';
  const [outputs, scenes] = [keysAt(text, ['outputs']), keysAt(text, ['scenes'])];
  const dancers = useSignal<string[] | undefined>(undefined);
  // The default is the newest output, which the user has probably just added for this instrument.
  const output = useSignal(outputs.at(-1) ?? SPEAKERS);
  const scene = useSignal(given ?? '');
  const hasDemo = demoMappings(text, demo).length > 0;
  const replacesDemo = useSignal(!draft.peek()?.file);
  const isAlone = useSignal(true);
  const problem = useSignal<string | undefined>(undefined);
  const tried = useComputed(() => status.value?.audition?.instrument).value;
  const playedBy = useComputed(() => status.value?.audition?.playedBy).value;
  useEffect(() => stopTrying, []);

  /** Does something with an instrument as it is set up here, and displays the reason if Tutti refuses. */
  function attempt(instrument: InstrumentName, act: (config: InstrumentConfig) => Promise<unknown>): void {
    if (playsInPage(parsedDraft.value?.outputs?.[output.value] ?? { type: 'audio' })) turnSoundOn();
    problem.value = undefined;
    act({ instrument, output: output.value, ...(dancers.value && { dancers: dancers.value }) }).catch(
      ({ message }) => (problem.value = simplifyConfigError(message)),
    );
  }

  async function add(config: InstrumentConfig): Promise<void> {
    const cleared = (each: string): string => (hasDemo && replacesDemo.value ? withoutDemo(each, demo) : each);
    await edit((each) => addInstrument(cleared(each), config, scene.value || undefined));
    if (scene.value) viewScene(scene.value);
    closeDialog();
    location.hash = '#music';
  }

  async function startTrying({ instrument, output, dancers }: InstrumentConfig): Promise<void> {
    await edit((each) => withOutput(each, output));
    const settings = { dancers, scene: scene.value || undefined, alone: isAlone.value };
    await tutti.request('POST /api/audition', { instrument, output, ...settings });
  }

  const checkbox = (label: string, on: typeof isAlone): JSX.Element => (
    <label class="check">
      <input type="checkbox" checked={on.value} onChange={() => (on.value = !on.value)} />
      {label}
    </label>
  );

  return (
    <Dialog title="Add instrument" isWide>
      <div class="fields">
        <div class="labelled grow">
          <span aria-hidden="true">Who plays</span>
          <PlayerChoice dancers={dancers.value} onChange={(update) => (dancers.value = update(dancers.value))} />
        </div>
        <LabelledSelect
          label="Where it goes"
          value={output.value}
          options={outputs.length > 0 ? outputs : [SPEAKERS]}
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
      </div>
      <div class="heading">
        {hasDemo && checkbox("Replace the demo's mappings", replacesDemo)}
        {checkbox('Try it without the others', isAlone)}
        <small class="grow" role="status">
          {playedBy === 'dancers' && 'The dancers are playing it.'}
          {playedBy === 'simulation' && 'No one is moving, so simulated dancers are playing it.'}
        </small>
      </div>
      <ProblemNotice text={problem.value} />
      <ul class="option-list triable" aria-label="Instruments">
        {NOTE_INSTRUMENTS.map((name) => {
          const { title, about, needs = 0 } = INSTRUMENTS[name];
          return (
            <li key={name}>
              <button type="button" onClick={() => attempt(name, add)}>
                <span class="grow">
                  <b>{title}</b>
                  <small>{about}</small>
                  {cast.value.length < needs && <small class="caution">It needs {needs} dancers.</small>}
                </span>
              </button>
              <button
                type="button"
                class="try"
                aria-label={`Try ${name}`}
                aria-pressed={tried === name}
                onClick={() => (tried === name ? stopTrying() : attempt(name, startTrying))}
              >
                {tried === name ? '■ Stop' : '▶ Try'}
              </button>
            </li>
          );
        })}
      </ul>
      <div class="group">
        <BrowseButton label="Use your own audio" accept={SOUND_EXTENSIONS} multiple onFiles={addAudioFiles} />
        <small class="grow">
          Play it as a sample, a loop or grains. Files can also be dropped anywhere on the page.
        </small>
      </div>
    </Dialog>
  );
}

export const AddInstrumentButton = ({ isSecondary }: { isSecondary?: boolean }): JSX.Element => (
  <button
    type="button"
    class={isSecondary ? undefined : 'primary'}
    disabled={!parsedDraft.value}
    onClick={() => openDialog(<AddInstrument scene={viewedScene.value} />)}
  >
    Add instrument
  </button>
);
