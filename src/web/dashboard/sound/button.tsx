import type { JSX } from 'preact';
import { openDialog } from '../components/dialog.tsx';
import { mayChange } from '../connection/socket.ts';
import { status } from '../connection/status.ts';
import { playHere, soundState, turnSoundOff } from './playback.ts';
import { SoundSettings } from './settings.tsx';
import './sound.css';

/** Plays the sound in this page, unless another page plays it. Must be called during a click. */
export const turnSoundOn = (): void => void (status.peek()?.audio.playing || playHere(false));

export function SoundButton(): JSX.Element {
  const isOn = soundState.value === 'playing' || soundState.value === 'connecting';
  const elsewhere = !isOn && status.value?.audio.page;
  return (
    <div class="sound-buttons">
      <button
        type="button"
        class={isOn || elsewhere ? 'sound' : 'sound primary'}
        disabled={!mayChange.value}
        title={elsewhere ? `The sound plays in ${elsewhere}. This moves it to this page.` : undefined}
        onClick={() => (isOn ? turnSoundOff() : playHere())}
      >
        ♪ {isOn ? 'Turn sound off' : elsewhere ? 'Play sound here' : 'Turn sound on'}
      </button>
      <button
        type="button"
        class="sound"
        aria-label="Sound settings"
        title="Sound settings"
        onClick={() => openDialog(<SoundSettings />)}
      >
        ▾
      </button>
    </div>
  );
}
