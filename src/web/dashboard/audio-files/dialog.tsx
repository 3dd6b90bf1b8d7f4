import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount, formatDuration } from '../../../base/format.ts';
import { INSTRUMENTS } from '../../../mapping/instruments/list.ts';
import { closeDialog, Dialog, openDialog } from '../components/dialog.tsx';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { LabelledSelect } from '../components/select.tsx';
import { edit, parsedDraft } from '../config/draft.ts';
import { sceneSettingsIn } from '../config/written.ts';
import { showError } from '../connection/api.ts';
import { FILE_INSTRUMENTS } from '../instruments/names.ts';
import { sceneNames, viewedScene, viewScene } from '../scenes/viewed.ts';
import { turnSoundOn } from '../sound/button.tsx';
import { simplifyConfigError } from '../text/labels.ts';
import { addFileInstrument, setSoundFont, setTrack } from './edits.ts';
import { fileLabel, type Uploaded, upload } from './upload.ts';

/** Asks how files that have just been copied into the show are to be played. */
function UseFiles({ files, refusals }: { files: Uploaded[]; refusals: string[] }): JSX.Element {
  const scene = useSignal(viewedScene.peek());
  const problem = useSignal(refusals.join('\n') || undefined);
  const sounds = files.filter(({ kind }) => kind === 'sound').map(({ file }) => file);
  const font = files.find(({ kind }) => kind === 'soundfont')?.file;
  const [{ file, seconds }] = files;
  const replaced = scene.value && sceneSettingsIn(parsedDraft.value, scene.value).track?.file;
  /** The scene to display afterwards. */
  let shown = scene.value;

  function choice(title: string, about: string, transform: (text: string) => string): JSX.Element {
    async function apply(): Promise<void> {
      turnSoundOn();
      await edit(transform);
      if (shown !== undefined) viewScene(shown);
      closeDialog();
      location.hash = '#music';
    }
    return (
      <li key={title}>
        <button
          type="button"
          onClick={() => apply().catch(({ message }) => (problem.value = simplifyConfigError(message)))}
        >
          <span class="grow">
            <b>{title}</b>
            <small>{about}</small>
          </span>
        </button>
      </li>
    );
  }

  function asTrack(text: string): string {
    const result = setTrack(text, sounds[0], scene.value);
    shown = result.scene;
    return result.text;
  }

  return (
    <Dialog title={`How should ${files.length > 1 ? formatCount(files.length, 'file') : fileLabel(file)} be played?`}>
      <div class="fields">
        <p class="muted grow">
          {files.length > 1
            ? 'They are'
            : `It ${seconds ? `lasts ${seconds < 10 ? `${seconds.toFixed(1)} s` : formatDuration(seconds)}, and ` : ''}is`}{' '}
          now in the show's folder.
        </p>
        {sounds.length > 0 && sceneNames.value.length > 0 && (
          <LabelledSelect
            label="Scene"
            value={scene.value ?? ''}
            options={[['', 'Every scene'], ...sceneNames.value]}
            onChange={(to) => (scene.value = to || undefined)}
          />
        )}
      </div>
      <ProblemNotice text={problem.value} />
      <ul class="option-list single">
        {sounds.length === 1 &&
          choice(
            'As a backing track',
            scene.value === undefined
              ? 'It plays from the start of a new scene, whatever the dancers do.'
              : `It plays from the start of the scene, ${replaced ? `in place of ${fileLabel(replaced)}` : 'whatever the dancers do'}.`,
            asTrack,
          )}
        {sounds.length > 0 &&
          FILE_INSTRUMENTS.map((kind) =>
            choice(INSTRUMENTS[kind].title, INSTRUMENTS[kind].about, (text) =>
              addFileInstrument(text, kind, sounds, scene.value),
            ),
          )}
        {font &&
          choice(
            'As the SoundFont',
            'Every instrument takes its sound from it, in place of the built-in one.',
            (text) => setSoundFont(text, font),
          )}
      </ul>
    </Dialog>
  );
}

/** Copies audio files into the show, and asks how they are to be played. One that is refused does not stop the rest. */
export async function addAudioFiles(given: File[]): Promise<void> {
  const [files, refusals]: [Uploaded[], string[]] = [[], []];
  for (const file of given.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })))
    await upload(file).then(
      (added) => files.push(added),
      ({ message }) => refusals.push(message),
    );
  if (files.length > 0) openDialog(<UseFiles key={files} files={files} refusals={refusals} />);
  else {
    // An open dialog would hide the reason.
    closeDialog();
    showError(refusals.join('\n'));
  }
}
