import { constants, getPriority, setPriority } from 'node:os';

/** Lets the live thread run before this one whenever all processors are busy. It cannot be undone. */
export function lowerThreadPriority(level: 'BELOW_NORMAL' | 'LOW'): void {
  const priority = constants.priority[`PRIORITY_${level}`];
  // Only Linux gives each thread its own priority. Elsewhere this would lower the live thread's as well.
  if (process.platform === 'linux' && getPriority() < priority) setPriority(priority);
}

export function lowerProcessPriority(pid: number): void {
  try {
    setPriority(pid, constants.priority.PRIORITY_LOW);
  } catch {
    // The process has already ended.
  }
}
