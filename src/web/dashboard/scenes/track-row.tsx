import type { JSX } from 'preact';
import { formatDuration } from '../../../base/format.ts';
import { withAudioOutput } from '../audio-files/edits.ts';
import { fileLabel } from '../audio-files/upload.ts';
import { closeDialog, openDialog } from '../components/dialog.tsx';
import { change, parsedDraft } from '../config/draft.ts';
import { setSceneSetting } from '../config/scene-settings.ts';
import { readConfig, sceneSettingsIn } from '../config/written.ts';
import { command, status } from '../connection/status.ts';
import { Fields } from '../forms/field.tsx';
import { FormDialog } from '../forms/form-dialog.tsx';
import { useFormState } from '../forms/form-state.ts';
import { resolve, SCENE } from '../forms/schema.ts';

const TRACK = resolve(SCENE.properties?.track ?? {});

function TrackForm({ scene }: { scene: string }): JSX.Element {
  const hasTrack = sceneSettingsIn(parsedDraft.value, scene).track !== undefined;
  const form = useFormState('deferred', (text) =>
    sceneSettingsIn(readConfig(text), scene).track ? text : setSceneSetting(withAudioOutput(text), scene, 'track', {}),
  );
  function remove(): void {
    change((text) => setSceneSetting(text, scene, 'track', undefined));
    closeDialog();
  }
  return (
    <FormDialog
      title={`Backing track: ${scene}`}
      form={form}
      actions={
        hasTrack && (
          <button type="button" class="push-right" onClick={remove}>
            Remove the track
          </button>
        )
      }
    >
      <p class="muted">It starts with the scene. Give its tempo, and the instruments keep to its beat.</p>
      <Fields schema={TRACK} path={['scenes', scene, 'track']} title="the track" pinned={['bpm']} isOpen />
    </FormDialog>
  );
}

function Position({ scene }: { scene: string }): JSX.Element | null {
  const track = status.value?.scene === scene && status.value.audio.track;
  if (!track) return null;
  const { position, duration } = track;
  return (
    <>
      <small>
        {formatDuration(Math.min(position, duration ?? position))}
        {duration !== null && ` / ${formatDuration(duration)}`}
      </small>
      <button type="button" class="small" onClick={() => command('rewind')}>
        From the start
      </button>
    </>
  );
}

/** A scene's backing track in one line, which opens its form. */
export function TrackRow({ scene }: { scene: string }): JSX.Element {
  const { track } = sceneSettingsIn(parsedDraft.value, scene);
  return (
    <div class="scene-row">
      <h3 class="title">Track</h3>
      <div class="group">
        <button type="button" class="summary" onClick={() => openDialog(<TrackForm scene={scene} />)}>
          {track ? fileLabel(track.file) + (track.bpm ? ` · ${track.bpm} bpm` : '') : 'Add a backing track'}
        </button>
        {track && <Position scene={scene} />}
      </div>
    </div>
  );
}
