// Whether this page plays the show's sound, and the actions that change that.
import { computed, effect, signal } from '@preact/signals';
import { showError, storedToken } from '../connection/api.ts';
import { mayChange } from '../connection/socket.ts';
import { AudioGraph, canChooseDevice } from './audio-graph.ts';
import { pageId, pageName, preferences, rememberSound, wasSoundOn } from './preferences.ts';
import type { RelaySettings, RelayState } from './relay.ts';

/** A mixer that fails again within this time is not restarted again. */
const MIN_LIFETIME_MS = 10_000;

const graph = signal<AudioGraph | undefined>(undefined);
const relayState = signal<RelayState>('connecting');
const isRunning = signal(false);
let restartedAt = -Infinity;

/** Set while the chosen audio device cannot be used, so that the system's default plays in its place. */
export const isDeviceMissing = signal(false);

/** It is `blocked` while the browser waits for a click before it lets the page make sound. */
export const soundState = computed((): RelayState | 'off' | 'blocked' => {
  if (!graph.value) return 'off';
  return isRunning.value ? relayState.value : 'blocked';
});

export const outputLatency = (): number | undefined => graph.value?.latency;

function settings(takesOver: boolean): RelaySettings {
  const { device, monitor } = preferences.value;
  const label = isDeviceMissing.value ? '' : device.label;
  return {
    token: storedToken(),
    offer: { type: 'offer', page: pageId(), name: pageName(), device: label, monitor, takesOver },
  };
}

function stop(): void {
  graph.peek()?.close();
  graph.value = undefined;
}

function recover(error: Error): void {
  stop();
  if (performance.now() - restartedAt < MIN_LIFETIME_MS) showError(`This page cannot play the sound: ${error.message}`);
  else start(false);
  restartedAt = performance.now();
}

function start(takesOver: boolean): void {
  relayState.value = 'connecting';
  try {
    graph.value = new AudioGraph(settings(takesOver), {
      onState(state) {
        relayState.value = state;
        if (state === 'playing') rememberSound(true, false);
        if (state !== 'replaced') return;
        rememberSound(false, false);
        stop();
      },
      onRunning: (running) => (isRunning.value = running),
      onFailure: recover,
    });
    isRunning.value = graph.value.isRunning;
  } catch (error) {
    showError(`This browser cannot play the sound (${error}). Use a current Chrome, Edge, Firefox or Safari.`);
  }
}

/**
 * Must be called during a click.
 * @param takesOver Whether this page replaces another that is playing.
 */
export function playHere(takesOver = true): void {
  rememberSound(true);
  const running = graph.peek();
  running?.resume();
  if (running) running.update(settings(takesOver));
  else start(takesOver);
}

export function turnSoundOff(): void {
  rememberSound(false);
  stop();
}

async function useChosenDevice(): Promise<void> {
  const current = graph.value;
  const { id } = preferences.value.device;
  if (!current || !canChooseDevice) return;
  const devices = id ? await navigator.mediaDevices.enumerateDevices() : [];
  const isListed = devices.some(({ deviceId }) => deviceId === id);
  const isInUse =
    isListed &&
    (await current.setDevice(id).then(
      () => true,
      () => false,
    ));
  if (!isInUse) await current.setDevice('').catch(() => {});
  current.resume();
  isDeviceMissing.value = id !== '' && !isInUse;
}

effect(() => void useChosenDevice());
navigator.mediaDevices?.addEventListener('devicechange', useChosenDevice);
// The token is not a signal, but `mayChange` changes when it has been entered.
effect(() => void (mayChange.value && graph.value?.update(settings(false))));
for (const gesture of ['click', 'keydown', 'touchend'])
  addEventListener(gesture, () => void (isRunning.peek() || graph.peek()?.resume()), { capture: true });
if (wasSoundOn()) start(false);
