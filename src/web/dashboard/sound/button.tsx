import { effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { showError } from '../connection/api.ts';
import { connectionState, subscribe } from '../connection/socket.ts';
import type { Synth } from './synth.ts';

/** The synthesizer is loaded in advance, because a browser starts audio only during the click event itself. */
let loaded: typeof import('./synth.ts') | undefined;
const loading = import('./synth.ts').then((module) => (loaded = module));

const playing = signal<{ synth: Synth; unsubscribe: () => void } | undefined>(undefined);

export const silence = (): void => playing.peek()?.synth.silence();

// A lost server sends no note-offs, so all notes are ended here.
effect(() => {
  if (connectionState.value !== 'open') silence();
});

async function toggle(): Promise<void> {
  const { Synth } = loaded ?? (await loading);
  if (playing.value) {
    playing.value.unsubscribe();
    playing.value.synth.dispose();
    playing.value = undefined;
    return;
  }
  const synth = new Synth();
  const unsubscribe = subscribe({
    midi: true,
    onMessage: (message) => message.type === 'midi' && synth.play(message.output, message.bytes),
  });
  playing.value = { synth, unsubscribe };
}

/** Must be called during a click event. */
export const turnSoundOn = (): void => void (playing.peek() || toggle().catch(showError));

export const SoundButton = (): JSX.Element => (
  <button type="button" class={playing.value ? 'sound' : 'sound primary'} onClick={() => toggle().catch(showError)}>
    ♪ {playing.value ? 'Turn sound off' : 'Turn sound on'}
  </button>
);
