import { codeOf } from '../base/problem.ts';

/** macOS reports "no route to host" to a program that lacks the Local Network permission. The hint has no full stop. */
export function localNetworkHint(error: unknown): string | undefined {
  return process.platform === 'darwin' && codeOf(error) === 'EHOSTUNREACH'
    ? 'Check the address, and allow the terminal that runs Tutti under System Settings > Privacy & Security > Local Network'
    : undefined;
}
