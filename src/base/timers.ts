import type { Milliseconds } from './units.ts';

/** Longer than the interval between two pulses of the slowest MIDI clock. */
const PRECISE_FOR: Milliseconds = 250;
let preciseUntil: Milliseconds = 0;
let isSpinning = false;

/** Windows wakes a sleeping program only every 15.6 ms, and Node does not request a finer resolution. */
export const hasCoarseTimers = (): boolean => process.platform === 'win32';

function spin(): void {
  isSpinning = performance.now() < preciseUntil;
  if (isSpinning) setImmediate(spin);
}

/** Keeps timers precise for the next 250 ms by stopping the event loop from sleeping. That uses a whole core. */
export function keepTimersPrecise(): void {
  if (!hasCoarseTimers()) return;
  preciseUntil = performance.now() + PRECISE_FOR;
  if (!isSpinning) spin();
}
