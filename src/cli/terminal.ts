import { once } from 'node:events';
import type { Log } from '../base/problem.ts';

/** Names come from files and the network, so control characters are replaced before they reach the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '?');

/** Erases the progress indicator from the current line. */
export const WIPE = process.stderr.isTTY ? '\r\x1b[K' : '';

/** A message's further lines are indented, so that a line break in a name cannot pass for a message of its own. */
const asEntry = (message: string): string => printable(message).replaceAll('\n', '\n  ');

export const log: Log = {
  info: (message) => void process.stderr.write(`${WIPE}${asEntry(message)}\n`),
  warn: (message) => void process.stderr.write(`${WIPE}warning: ${asEntry(message)}\n`),
};

/** Writes to stdout, and waits while the reader is behind, so that output does not pile up in memory. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}
