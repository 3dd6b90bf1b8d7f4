import type { JSX } from 'preact';
import { mayChange } from '../connection/socket.ts';
import { status } from '../connection/status.ts';
import { isDeviceMissing, playHere, soundState } from './playback.ts';
import { preferences } from './preferences.ts';

function SilenceNotice(): JSX.Element | null {
  const { needed, playing } = status.value?.audio ?? {};
  if (!status.value || playing || soundState.value === 'connecting' || soundState.value === 'playing') return null;
  if (soundState.value === 'blocked' && mayChange.value)
    return <p class="notice warn">⚠ No page is playing the sound. Click anywhere on this page to bring it back.</p>;
  if (!needed) return null;
  return (
    <div class="notice warn">
      <p>⚠ No page is playing the sound.</p>
      {mayChange.value && (
        <button type="button" onClick={() => playHere()}>
          Play it on this page
        </button>
      )}
    </div>
  );
}

/** The warnings about the sound, for every view. */
export function SoundNotices(): JSX.Element {
  const { problems = [], notices = [] } = status.value?.audio ?? {};
  const device =
    soundState.value === 'playing' && isDeviceMissing.value
      ? [
          `The audio device "${preferences.value.device.label}" is not available, so the system's default plays. Plug it in, or choose another in the sound settings.`,
        ]
      : [];
  const [first, ...more] = problems;
  return (
    <>
      <SilenceNotice />
      {[...device, ...notices, ...(first && more.length === 0 ? [first] : [])].map((text) => (
        <p key={text} class="notice warn">
          ⚠ {text}
        </p>
      ))}
      {more.length > 0 && (
        <details class="notice warn audio-problems">
          <summary>⚠ Some audio files cannot be played. The rest of the show plays without them.</summary>
          {problems.map((text) => (
            <p key={text}>{text}</p>
          ))}
        </details>
      )}
    </>
  );
}
