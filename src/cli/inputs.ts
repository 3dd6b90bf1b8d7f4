import { createReadStream, createWriteStream, mkdtempSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { messageOf, UserError } from '../base/problem.ts';
import { scratchFolder } from '../base/scratch.ts';
import type { FileRef } from '../ingest/files/file-ref.ts';

function isPipe(path: string): boolean {
  try {
    const stats = statSync(path);
    return stats.isFIFO() || stats.isSocket();
  } catch {
    // The later attempt to read the file reports the reason.
    return false;
  }
}

/**
 * Commands read each file twice, the first time to find its columns. A pipe can be read only once, so it is copied to
 * disk.
 */
export async function rereadable(paths: string[]): Promise<FileRef[]> {
  const files: FileRef[] = [];
  for (const path of paths) {
    const isStdin = path === '-' || path === '/dev/stdin';
    if (!isStdin && !isPipe(path)) files.push(path);
    else
      files.push(await copyToScratchFile(isStdin ? process.stdin : createReadStream(path), isStdin ? 'stdin' : path));
  }
  return files;
}

async function copyToScratchFile(stream: NodeJS.ReadableStream, name: string): Promise<FileRef> {
  try {
    const folder = mkdtempSync(join(scratchFolder(), 'input-'));
    process.on('SIGINT', () => process.exit(130));
    const path = join(folder, 'input');
    await pipeline(stream, createWriteStream(path));
    return { path, name };
  } catch (error) {
    throw new UserError(
      `Cannot make a temporary copy of ${name} (${messageOf(error)}). Save it to a file, and pass that file instead.`,
    );
  }
}
