// What Tutti keeps for its user from one start to the next.
import { mkdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { writeAtomically } from './atomic-write.ts';
import { type Log, messageOf } from './problem.ts';

export const userDataPath = (...names: string[]): string =>
  join(process.env.XDG_CONFIG_HOME || process.env.APPDATA || join(homedir(), '.config'), 'tutti', ...names);

/** Writes a file whole or not at all, and for this user's eyes only. */
export async function writePrivately(file: string, text: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  await writeAtomically(file, text, 0o600);
}

const made = new Map<string, string>();

/** Something that is made on first use, so that phones and tablets go on trusting it after a restart. */
export async function loadOrCreate(
  name: string,
  isGood: (text: string) => boolean,
  make: () => Promise<string> | string,
  log: Log,
): Promise<string> {
  const file = userDataPath(name);
  const found = made.get(name) ?? (await readFile(file, 'utf8').catch(() => ''));
  if (isGood(found)) return found;
  const text = await make();
  made.set(name, text);
  await writePrivately(file, text).catch((error) =>
    log.warn(`Cannot keep ${name} in ${dirname(file)} (${messageOf(error)}), so it will be another after a restart.`),
  );
  return text;
}
