import { signal } from '@preact/signals';
import type { Status } from '../../../protocol/index.ts';
import { errorMessage, request, showError } from './api.ts';
import { onConnectionLost } from './socket.ts';

const POLL_MS = 400;
/** If the status takes longer than this, the server counts as lost, even if its WebSocket has not closed. */
const TIMEOUT_MS = 4000;

export const status = signal<Status | undefined>(undefined);
let latestRequest = 0;

export async function refreshStatus(): Promise<void> {
  const requestNumber = ++latestRequest;
  const reply = await request<Status>('status', { signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(onConnectionLost);
  if (reply && requestNumber === latestRequest) status.value = reply;
}

export async function pollStatus(): Promise<void> {
  await refreshStatus();
  setTimeout(pollStatus, POLL_MS);
}

/** Posts a command and refreshes the status. Any error is displayed as a notice. */
export async function command(path: string, body: object = {}): Promise<void> {
  errorMessage.value = undefined;
  await request(path, { method: 'POST', body: body instanceof Blob ? body : JSON.stringify(body) }).catch(showError);
  await refreshStatus();
}
