import { constants, getPriority, setPriority } from 'node:os';

/** More sensors, senders or dancers than this are an audience, which gives way to the stage. */
export const CROWD = 128;

/** Lets the live thread go before this one whenever the processors are all busy. It cannot be undone. */
export function lowerThreadPriority(how: 'BELOW_NORMAL' | 'LOW'): void {
  const priority = constants.priority[`PRIORITY_${how}`];
  // Only Linux gives each thread a priority of its own. Elsewhere this would lower the show's as well.
  if (process.platform === 'linux' && getPriority() < priority) setPriority(priority);
}
