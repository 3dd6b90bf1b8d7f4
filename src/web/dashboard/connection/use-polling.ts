import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { request } from './api.ts';

/** Polls a route while the component is mounted, and returns its latest reply. */
export function usePolling<Reply>(path: string, intervalMs: number, dependencies: unknown[] = []): Reply | undefined {
  const latest = useSignal<{ path: string; reply: Reply } | undefined>(undefined);
  useEffect(() => {
    let timer: number | undefined;
    let isMounted = true;
    async function poll(): Promise<void> {
      // Errors are ignored here, because the status poll already reports a lost server.
      const reply = await request<Reply>(path).catch(() => undefined);
      if (!isMounted) return;
      if (reply !== undefined && JSON.stringify({ path, reply }) !== JSON.stringify(latest.peek()))
        latest.value = { path, reply };
      timer = setTimeout(poll, intervalMs);
    }
    void poll();
    return () => {
      isMounted = false;
      clearTimeout(timer);
    };
  }, [path, ...dependencies]);
  return latest.value?.path === path ? latest.value.reply : undefined;
}
