import type { JSX } from 'preact';
import { formatDuration } from '../../../base/format.ts';
import { mayChange } from '../connection/socket.ts';
import { command, status } from '../connection/status.ts';

/** Says that the figures come from a recording, so that no one takes them for the dancers in the room. */
export function RecordingNotice(): JSX.Element | null {
  const { sources = [], dropped, following } = status.value ?? {};
  const replay = sources.find(({ playback }) => playback);
  if (!replay?.playback) return null;
  const { paused, position, duration } = replay.playback;
  const isMixed = sources.some(({ playback, type }) => !playback && type !== 'midi');
  return (
    <div class="card recording-notice">
      <b>{isMixed ? 'Some of these dancers are a recording.' : 'This is a recording, not live dancers.'}</b>
      <span class="grow">
        {replay.state === 'ended' ? 'Ended' : paused ? 'Paused' : 'Playing'} at {formatDuration(position)}
        {duration !== null && ` of ${formatDuration(duration)}`}
      </span>
      {following === false && mayChange.value && (
        <button
          type="button"
          title="You have overridden its scenes and holds"
          onClick={() => command('follow', { on: true })}
        >
          Follow the take's cues
        </button>
      )}
      {dropped && mayChange.value && (
        <button type="button" onClick={() => command('eject')}>
          Back to the sensors
        </button>
      )}
    </div>
  );
}
