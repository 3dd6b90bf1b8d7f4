import { signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { InstanceReport, MappingReport } from '../../../protocol/index.ts';
import { subscribe } from '../connection/socket.ts';
import { SCOPE_LENGTH } from './scope.tsx';

/** Reports cost the server processor time, so they stop this long after the user leaves the view. */
const LINGER_MS = 120_000;

export const reports = signal<MappingReport[]>([]);

let watched: { id?: string; history: InstanceReport[][] } = { history: [] };
let unsubscribe: (() => void) | undefined;
let timer: number | undefined;

/** Returns the recent reports of one mapping. They are kept while the user is in another view. */
export function historyOf(id: string): InstanceReport[][] {
  if (watched.id !== id) watched = { id, history: [] };
  return watched.history;
}

function stop(): void {
  unsubscribe?.();
  unsubscribe = undefined;
  watched = { history: [] };
}

export function useReports(): void {
  useEffect(() => {
    clearTimeout(timer);
    unsubscribe ??= subscribe({
      mappings: true,
      onMessage(message) {
        if (message.type !== 'mappings') return;
        const own = message.mappings.find(({ id }) => id === watched.id);
        if (own && watched.history.push(own.instances) > SCOPE_LENGTH) watched.history.shift();
        reports.value = message.mappings;
      },
    });
    return () => {
      timer = setTimeout(stop, LINGER_MS);
    };
  }, []);
}
