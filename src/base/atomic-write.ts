import { open, readdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';
import { codeOf } from './problem.ts';
import { isRunning } from './scratch.ts';

/** On Windows, a virus scanner or a sync client that has a file open for a moment makes a rename fail with these. */
const TRANSIENT_CODES = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_DELAYS_MS = [10, 20, 50, 100, 200, 400, 800];

/** Renames a file, and tries again for about 1.5 s while another program is in the way. */
export async function renameWithRetries(from: string, to: string): Promise<void> {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!TRANSIENT_CODES.includes(codeOf(error) ?? '')) throw error;
      await sleep(delay);
    }
  }
  return rename(from, to);
}

/**
 * Writes a file whole or not at all, even if the power fails.
 * @param mode The file's exact permissions. Without it, a new file's usual ones.
 */
export async function writeAtomically(file: string, data: string | Buffer, mode?: number): Promise<void> {
  const temporary = join(dirname(file), `.${basename(file)}.${process.pid}-${threadId}.tmp`);
  try {
    const handle = await open(temporary, 'w', mode);
    try {
      // `open` removes the bits of the umask. Some file systems, such as a USB stick's, have no permissions to set.
      if (mode !== undefined) await handle.chmod(mode).catch(() => {});
      await handle.writeFile(data);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await renameWithRetries(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
}

/** Removes the temporary files that killed processes have left. Call it before this process writes in these folders. */
export async function removeUnfinishedWrites(folders: readonly string[]): Promise<void> {
  for (const folder of folders)
    for (const name of await readdir(folder).catch(() => [])) {
      const pid = Number(/^\..+\.(\d+)-\d+\.tmp$/.exec(name)?.[1]);
      // In a container, every start has the same process id.
      if (pid > 0 && (pid === process.pid || !isRunning(pid))) await rm(join(folder, name)).catch(() => {});
    }
}
