import type { JSX } from 'preact';
import { tutti } from '../connection/api.ts';
import { command } from '../connection/status.ts';
import { silence } from '../sound/button.tsx';

/**
 * Sends the command by both WebSocket and HTTP: a request may be queued behind an upload, and the socket may be down.
 */
function panic(): void {
  silence();
  tutti.send({ type: 'panic' });
  void command('panic');
}

export const PanicButton = (): JSX.Element => (
  <button type="button" class="panic" title="End every note" onClick={panic}>
    Panic
  </button>
);
