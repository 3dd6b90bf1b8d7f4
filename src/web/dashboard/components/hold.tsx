import type { JSX } from 'preact';
import { tutti } from '../connection/api.ts';
import { command, status } from '../connection/status.ts';

/**
 * Holds the show. While it is held, this ends any note that a synthesizer still plays. The command goes by both
 * WebSocket and HTTP: a request may be queued behind an upload, and the socket may be down.
 */
function hold(): void {
  if (status.peek()?.held) tutti.send({ type: 'panic' });
  tutti.send({ type: 'hold', on: true });
  void command('hold', { on: true });
}

/** It never releases the hold, so that pressing it twice in a hurry is safe. */
export const HoldButton = (): JSX.Element => (
  <button type="button" class="hold" title="End every note, and stay silent until released" onClick={hold}>
    Hold
  </button>
);

export const ReleaseButton = (): JSX.Element | null =>
  status.value?.held ? (
    <button type="button" class="release" onClick={() => command('hold', { on: false })}>
      Release
    </button>
  ) : null;

export const HeldNotice = (): JSX.Element | null =>
  status.value?.held ? (
    <div class="notice alarm held">
      <p>Held: nothing plays until you release it.</p>
      <ReleaseButton />
    </div>
  ) : null;
