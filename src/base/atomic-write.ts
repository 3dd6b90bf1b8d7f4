import { open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';

/** Writes a file whole or not at all, even if the power fails. */
export async function writeAtomically(file: string, data: string | Buffer, mode?: number): Promise<void> {
  const temporary = join(dirname(file), `.${basename(file)}.${process.pid}-${threadId}.tmp`);
  try {
    const handle = await open(temporary, 'w', mode);
    try {
      await handle.writeFile(data);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
}
