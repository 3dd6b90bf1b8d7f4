import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { formatDuration } from '../../../base/format.ts';
import type { Status } from '../../../protocol/index.ts';
import { askFirst } from '../components/confirm.tsx';
import { openDialog } from '../components/dialog.tsx';
import { TokenRequired } from '../components/empty-state.tsx';
import { Toggle } from '../components/toggle.tsx';
import { mayChange } from '../connection/socket.ts';
import { command, status } from '../connection/status.ts';
import { RecordingNotice } from '../stage/recording-notice.tsx';
import { Checklist } from './checklist.tsx';
import { CueButtons, Scenes } from './cues.tsx';
import { TabletDialog } from './tablet.tsx';
import { Tiles } from './tiles.tsx';
import { Volume } from './volume.tsx';
import './perform.css';

const timeOfDay = (): string => new Date().toLocaleTimeString(undefined, { hourCycle: 'h23' });

function Clock(): JSX.Element {
  const time = useSignal(timeOfDay());
  useEffect(() => {
    const timer = setInterval(() => (time.value = timeOfDay()), 250);
    return () => clearInterval(timer);
  }, []);
  return <time class="clock">{time}</time>;
}

async function unlock(): Promise<void> {
  const text = 'Every page can then edit the show, open another, or play a take over the dancers.';
  if (await askFirst({ title: 'Unlock the show?', action: 'Unlock', text })) await command('lock', { on: false });
}

function Toolbar({ status: { locked, recording, audio } }: { status: Status }): JSX.Element {
  const isRecording = recording?.state === 'recording';
  return (
    <div class="toolbar">
      <Clock />
      {(audio.needed || audio.playing) && <Volume volume={audio.volume} />}
      <div class="group">
        <Toggle on={isRecording} onChange={(on) => command('record', { on })}>
          <i class="dot" />
          {isRecording ? `Recording ${formatDuration(recording.seconds)}` : 'Record'}
        </Toggle>
        <button type="button" onClick={() => openDialog(<TabletDialog />)}>
          Add a tablet
        </button>
        <button
          type="button"
          class={locked ? 'locked' : 'primary'}
          title={locked ? undefined : 'No page can then edit the show, open another or play a take'}
          onClick={locked ? unlock : () => command('lock', { on: true })}
        >
          {locked ? 'Locked' : 'Lock the show'}
        </button>
      </div>
    </div>
  );
}

export function PerformView(): JSX.Element | null {
  const now = status.value;
  if (!mayChange.value) return <TokenRequired />;
  if (!now) return null;
  return (
    <div class={now.locked ? 'perform is-locked' : 'perform'}>
      <div class="panels">
        <Toolbar status={now} />
        <RecordingNotice />
        <div class="columns">
          <Scenes status={now} />
          <Checklist status={now} />
          <div class="cast-tiles">
            <Tiles status={now} />
          </div>
        </div>
      </div>
      <CueButtons status={now} />
    </div>
  );
}
