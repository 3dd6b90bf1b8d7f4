import { onTestFinished, vi } from 'vitest';

const TIMER_TICK_MS = 15.625;
const LOOP_TURN_MS = 0.05;

/**
 * Simulates the Windows event loop on a fake clock. When idle, it wakes only at the system's 15.6 ms timer tick. When
 * an immediate keeps it busy, it runs timers as soon as they are due.
 */
export function onWindows() {
  const [platform, realSetImmediate] = [process.platform, setImmediate];
  const timers = new Set();
  let [now, immediates] = [performance.now(), []];
  Object.defineProperty(process, 'platform', { value: 'win32' });
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  vi.stubGlobal('setImmediate', (callback) => immediates.push(callback));
  vi.stubGlobal('clearTimeout', (timer) => timers.delete(timer));
  vi.stubGlobal('setTimeout', (callback, ms) => {
    const timer = { callback, due: now + Math.max(1, ms) };
    timers.add(timer);
    return timer;
  });
  onTestFinished(() => {
    Object.defineProperty(process, 'platform', { value: platform });
    clock.mockRestore();
    vi.unstubAllGlobals();
  });
  const start = now;
  return {
    get isAsleep() {
      return immediates.length === 0;
    },
    async run(ms) {
      for (const end = now + ms; now < end; ) {
        await new Promise(realSetImmediate);
        const callbacks = immediates;
        immediates = [];
        now =
          callbacks.length > 0
            ? now + LOOP_TURN_MS
            : start + TIMER_TICK_MS * (Math.floor((now - start) / TIMER_TICK_MS + 1e-6) + 1);
        for (const timer of [...timers]) if (timer.due <= now && timers.delete(timer)) timer.callback();
        for (const callback of callbacks) callback();
      }
    },
  };
}
