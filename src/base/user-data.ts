// The files that Tutti keeps in the user's configuration folder from one start to the next.
import { mkdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { writeAtomically } from './atomic-write.ts';
import { type Log, messageOf } from './problem.ts';

export const userDataPath = (...names: string[]): string =>
  join(process.env.XDG_CONFIG_HOME || process.env.APPDATA || join(homedir(), '.config'), 'tutti', ...names);

/** Writes a file atomically, readable only by this user. */
export async function writePrivately(file: string, text: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  await writeAtomically(file, text, 0o600);
}

const created = new Map<string, string>();

/** Reads a stored secret or certificate, or creates it on first use, so that devices still trust it after a restart. */
export async function loadOrCreate(
  name: string,
  isValid: (text: string) => boolean,
  create: () => Promise<string> | string,
  log: Log,
): Promise<string> {
  const file = userDataPath(name);
  const found = created.get(name) ?? (await readFile(file, 'utf8').catch(() => ''));
  if (isValid(found)) return found;
  const text = await create();
  created.set(name, text);
  await writePrivately(file, text).catch((error) =>
    log.warn(`Cannot keep ${name} in ${dirname(file)} (${messageOf(error)}), so it will change at the next start.`),
  );
  return text;
}
