import { mkdtempSync, rmSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf } from './problem.ts';

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

let ownFolder: string | undefined;

/** This process's private temporary folder. It is removed when the process exits, or at the next start if it is killed. */
export function scratchFolder(): string {
  if (ownFolder) return ownFolder;
  const folder = mkdtempSync(join(tmpdir(), `tutti-scratch-${process.pid}-`));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  ownFolder = folder;
  return folder;
}

/** Removes the temporary folders of processes that were killed. */
export async function sweepScratch(): Promise<void> {
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    const pid = Number(/^tutti-scratch-(\d+)-\w{6}$/.exec(name)?.[1]);
    const folder = join(tmpdir(), name);
    // In a container, every start has the same process id.
    if (pid > 0 && folder !== ownFolder && (pid === process.pid || !isRunning(pid)))
      await rm(folder, { recursive: true, force: true }).catch(() => {});
  }
}
