import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { formatDuration } from '../../../base/format.ts';
import type { Status } from '../../../protocol/index.ts';
import { currentDialog } from '../components/dialog.tsx';
import { HoldButton } from '../components/hold.tsx';
import { Meter } from '../components/meter.tsx';
import { command } from '../connection/status.ts';
import './cues.css';

export function Scenes({ status }: { status: Status }): JSX.Element {
  const { scene, scenes, note, nextScene, nextNote, fade, sceneSeconds, following } = status;
  if (scenes.length === 0)
    return (
      <section class="card scenes" aria-label="Scenes">
        <p class="muted">This show has no scenes, so everything plays all the time. Add scenes in the Music view.</p>
      </section>
    );
  return (
    <section class="card scenes" aria-label="Scenes">
      <div class="now">
        <div class="heading">
          <h2 class="title grow">Now{scene !== null && ` · ${scenes.indexOf(scene) + 1} of ${scenes.length}`}</h2>
          {following && <span class="tag warn">Following the take</span>}
          {fade !== null && <span class="tag">Fading in</span>}
          <time class="muted" title="Time in this scene">
            {formatDuration(sceneSeconds)}
          </time>
        </div>
        <bdi class="scene">{scene ?? 'No scene'}</bdi>
        {note && <p>{note}</p>}
        <span class={fade === null ? 'fade' : 'fade running'}>
          <Meter share={fade ?? 0} />
        </span>
      </div>
      <div class="next">
        <h2 class="title">Next</h2>
        <bdi class="scene">{nextScene ?? 'The end'}</bdi>
        {nextNote && <p>{nextNote}</p>}
      </div>
    </section>
  );
}

/** Makes the space bar GO, whichever button has the focus. A key that is held down counts once. */
function useSpaceBar(): void {
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const { key, target, type, repeat, ctrlKey, metaKey, altKey } = event;
      const isTyping = target instanceof HTMLInputElement && target.type !== 'range';
      if (key !== ' ' || ctrlKey || metaKey || altKey || isTyping || currentDialog.peek()) return;
      // A browser presses the focused button when the key comes up.
      event.preventDefault();
      if (type === 'keydown' && !repeat) void command('go');
    }
    const listening = new AbortController();
    for (const type of ['keydown', 'keyup'] as const) addEventListener(type, onKey, { signal: listening.signal });
    return () => listening.abort();
  }, []);
}

/** These stay at the bottom of the screen, so that no notice can move them from under a finger. */
export function CueButtons({ status: { scene, scenes, nextScene } }: { status: Status }): JSX.Element {
  useSpaceBar();
  return (
    <div class="cue-buttons">
      <button type="button" disabled={scenes.indexOf(scene ?? '') < 1} onClick={() => command('back')}>
        Back
      </button>
      <button
        type="button"
        class="go"
        aria-keyshortcuts="Space"
        disabled={nextScene === null}
        onClick={() => command('go')}
      >
        <b>GO</b>
        <bdi aria-hidden="true">{nextScene ?? (scenes.length > 0 ? 'This is the last scene' : 'No scenes')}</bdi>
      </button>
      <HoldButton />
    </div>
  );
}
