import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatDuration } from '../../../base/format.ts';
import type { PlaybackReport } from '../../../protocol/index.ts';
import { withFields } from '../components/form.ts';
import { Toggle } from '../components/toggle.tsx';
import { command, status } from '../connection/status.ts';
import { playScene } from '../scenes/viewed.ts';

function Playback({ paused, position, duration, span }: PlaybackReport): JSX.Element {
  /** The slider's position during a drag, so that playback does not move it away from the pointer. */
  const dragPosition = useSignal<number | undefined>(undefined);
  async function seek(seconds: number): Promise<void> {
    await command('seek', { seconds });
    if (dragPosition.value === seconds) dragPosition.value = undefined;
  }
  const shown = dragPosition.value ?? position;
  return (
    <div class="group grow">
      <button type="button" class="fixed-width" onClick={() => command('pause', { on: !paused })}>
        {paused ? 'Play' : 'Pause'}
      </button>
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={formatDuration(shown)}
        max={Math.floor(duration ?? position)}
        value={Math.floor(shown)}
        onInput={({ currentTarget }) => (dragPosition.value = currentTarget.valueAsNumber)}
        onChange={({ currentTarget }) => seek(currentTarget.valueAsNumber)}
      />
      <time>
        {formatDuration(shown)} / {duration === null ? '…' : formatDuration(duration)}
      </time>
      {span && (
        <button type="button" class="small" title="End the loop" onClick={() => command('loop')}>
          Loop {formatDuration(span[0])}–{formatDuration(Math.min(span[1], duration ?? position))} ×
        </button>
      )}
    </div>
  );
}

function Mark(): JSX.Element {
  function mark(event: SubmitEvent): void {
    withFields(({ name }) => command('mark', name ? { name } : {}))(event);
    (event.currentTarget as HTMLFormElement).reset();
  }
  return (
    <form class="group mark" onSubmit={mark}>
      <input name="name" aria-label="Marker's name" placeholder="Marker's name" maxLength={64} autocomplete="off" />
      <button type="submit">Mark</button>
    </form>
  );
}

/** Names something that is easy to forget, and leads to the view where it is dealt with. */
const Reminder = ({ word, names, href }: { word: string; names: string[]; href: string }): JSX.Element | null =>
  names.length > 0 ? (
    <a class="tag warn" href={href}>
      {word}: {names[0]}
      {names.length > 1 && ` and ${names.length - 1} more`}
    </a>
  ) : null;

export function Transport(): JSX.Element | null {
  if (!status.value) return null;
  const { recording, sources, scenes, scene, dropped, simulated, muted, soloed, missing, cast } = status.value;
  const playback = sources.find((source) => source.playback)?.playback;
  const newcomers = cast.waiting.filter(({ state }) => state === 'newcomer');
  const isRecording = recording?.state === 'recording';
  return (
    <>
      <div class="group">
        <Toggle on={isRecording} onChange={(on) => command('record', { on })}>
          <i class="dot" />
          {isRecording ? `Recording ${formatDuration(recording.seconds)}` : 'Record'}
        </Toggle>
        {recording?.state === 'stopped' && !playback && <a href="#takes">The take is saved</a>}
        {(isRecording || playback) && <Mark />}
        {dropped && (
          <button type="button" onClick={() => command('eject')}>
            Eject
          </button>
        )}
        {simulated && (
          <span class="tag">
            Simulated<span class="wide-only"> dancers</span>
          </span>
        )}
        <Reminder word="Soloed" names={soloed} href="#music" />
        <Reminder word="Muted" names={muted} href="#music" />
        <Reminder word="Missing" names={missing} href="#sensors" />
        <Reminder word="Waiting" names={newcomers.map(({ dancer }) => dancer)} href="#sensors" />
      </div>
      {playback && <Playback {...playback} />}
      {scenes.length > 0 && (
        <fieldset class="group scene-buttons" aria-label="Scenes">
          <span class="muted">Scene</span>
          {scenes.map((name) => (
            <Toggle key={name} on={name === scene} onChange={() => playScene(name)}>
              {name}
            </Toggle>
          ))}
        </fieldset>
      )}
    </>
  );
}
