import type { JSX } from 'preact';
import { isHeard } from '../../../audio/monitor.ts';
import { formatDuration } from '../../../base/format.ts';
import type { AudioReport } from '../../../protocol/index.ts';
import { Dialog } from '../components/dialog.tsx';
import { parsedDraft } from '../config/draft.ts';
import { tutti } from '../connection/api.ts';
import { command, status } from '../connection/status.ts';
import { DevicePicker } from './device-picker.tsx';
import { outputLatency, soundState } from './playback.ts';
import { preferences, setPreferences } from './preferences.ts';

function whereItPlays({ page, device, loading }: AudioReport): string {
  if (!page) return 'No page is playing the sound.';
  const isHere = soundState.value === 'playing';
  const latency = isHere ? ` The browser and the device add ${Math.round(1000 * (outputLatency() ?? 0))} ms.` : '';
  return `The sound plays in ${isHere ? 'this page' : page}${device ? `, on ${device}` : ''}.${latency}${loading ? ' Sounds are still loading.' : ''}`;
}

function Monitors(): JSX.Element | null {
  const written = parsedDraft.value?.outputs ?? {};
  const outputs = Object.fromEntries(
    (status.value?.outputs ?? []).map(({ name, type }) => [name, { ...written[name], type }]),
  );
  const names = Object.keys(outputs).filter((name) => outputs[name].type === 'midi');
  const { monitor } = preferences.value;
  if (names.length === 0) return null;
  return (
    <fieldset class="monitors">
      <legend>MIDI outputs to hear in this page</legend>
      {names.map((name) => (
        <label key={name}>
          <input
            type="checkbox"
            checked={isHeard(name, outputs, monitor)}
            onChange={({ currentTarget }) => setPreferences({ monitor: { ...monitor, [name]: currentTarget.checked } })}
          />
          {name}
        </label>
      ))}
    </fieldset>
  );
}

export function SoundSettings(): JSX.Element | null {
  const audio = status.value?.audio;
  if (!audio) return null;
  const { track } = audio;
  return (
    <Dialog title="Sound">
      <div class="sound-settings">
        <p>{whereItPlays(audio)}</p>
        <label class="labelled">
          <span>Master volume</span>
          <input
            type="range"
            min={0}
            max={1}
            step={0.01}
            defaultValue={audio.volume}
            onInput={({ currentTarget }) => tutti.send({ type: 'volume', value: currentTarget.valueAsNumber })}
          />
        </label>
        <DevicePicker />
        <Monitors />
        <p>
          <button type="button" class="small" onClick={() => command('rewind', {})}>
            Restart the scene's track and loops
          </button>{' '}
          {track &&
            `${track.file}: ${formatDuration(track.position)}${track.duration ? ` of ${formatDuration(track.duration)}` : ''}`}
        </p>
      </div>
    </Dialog>
  );
}
