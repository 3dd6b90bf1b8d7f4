import type { Milliseconds } from './units.ts';

/** Longer than from one pulse to the next of the slowest MIDI clock. */
const LINGER: Milliseconds = 250;
let fineUntil: Milliseconds = 0;
let isTurning = false;

/** Windows wakes a sleeping program only every 15.6 ms, and Node does not ask it for better. */
export const hasCoarseTimers = (): boolean => process.platform === 'win32';

function turn(): void {
  isTurning = performance.now() < fineUntil;
  if (isTurning) setImmediate(turn);
}

/** Makes every timer punctual for the next moment, by keeping the event loop from sleeping. That takes a whole core. */
export function keepTimersPrecise(): void {
  if (!hasCoarseTimers()) return;
  fineUntil = performance.now() + LINGER;
  if (!isTurning) turn();
}
