import { type SpawnOptions, spawn } from 'node:child_process';
import { messageOf } from '../base/problem.ts';

/**
 * Starts a system program that Tutti can do without. It never throws, and Tutti does not wait for the program at exit.
 * @param onFailure Is called with the reason if the program cannot be started, or exits with an error.
 */
export function startInBackground(
  [program, ...args]: readonly string[],
  options: SpawnOptions,
  onFailure: (reason: string) => void = () => {},
): void {
  try {
    spawn(program, args, { ...options, stdio: 'ignore' })
      .on('error', (error) => onFailure(messageOf(error)))
      .on('exit', (status) => status && onFailure(`${program} exited with status ${status}`))
      .unref();
  } catch (error) {
    // Node throws some failures instead of emitting them, such as a program that a security policy blocks.
    onFailure(messageOf(error));
  }
}
