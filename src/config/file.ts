import { createHash } from 'node:crypto';
import { open, readFile, realpath, rm, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { writeAtomically } from '../base/atomic-write.ts';
import { codeOf, messageOf, UserError, writeError } from '../base/problem.ts';
import { wideEncodingOf } from '../ingest/formats/text/encoding.ts';

const POLL_MS = 200;
/** An editor may write in several goes, or take the file away for a moment. */
const SETTLE_MS = 100;

export const revisionOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);

/**
 * Calls back when a file has changed and come to rest. It polls, since the system's notices miss renames, links and
 * network drives. Returns a function that stops it.
 */
export function watchFile(file: string, onChange: () => Promise<void>): () => void {
  let [reported, seen] = ['', ''];
  let timer: NodeJS.Timeout | undefined;
  const poll = async (): Promise<void> => {
    const now = await stat(file).then(
      ({ ino, size, mtimeMs, ctimeMs }) => [ino, size, mtimeMs, ctimeMs].join(),
      String,
    );
    const isSettled = now === seen;
    seen = now;
    try {
      if (!isSettled || now === reported) return;
      reported = now;
      await onChange();
    } finally {
      timer &&= setTimeout(poll, isSettled ? POLL_MS : SETTLE_MS);
    }
  };
  timer = setTimeout(poll, POLL_MS);
  return () => {
    clearTimeout(timer);
    timer = undefined;
  };
}

function encodeLike(old: Buffer, text: string): Buffer {
  const wide = wideEncodingOf(old);
  if (!wide) return Buffer.from(old[0] === 0xef ? `\ufeff${text}` : text);
  const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
  return wide === 'utf-16be' ? bytes.swap16() : bytes;
}

/** Writes a file that is not there yet. */
export async function createText(file: string, text: string): Promise<void> {
  const handle = await open(file, 'wx').catch((error) => {
    if (codeOf(error) !== 'EEXIST') throw writeError(file, error);
    throw new UserError(`${basename(file)} exists already, and is left as it is. Choose another name.`);
  });
  try {
    await handle.writeFile(text);
    await handle.sync();
  } catch (error) {
    await rm(file, { force: true }).catch(() => {});
    throw writeError(file, error);
  } finally {
    await handle.close();
  }
}

/** Replaces a file's text all at once or not at all, keeping its encoding, its permissions and any link to it. */
export async function replaceText(file: string, text: string): Promise<void> {
  try {
    const real = await realpath(file);
    await writeAtomically(real, encodeLike(await readFile(real), text), (await stat(real)).mode);
  } catch (error) {
    throw new UserError(
      `Cannot save ${file} (${codeOf(error) ?? messageOf(error)}), and it is as it was. Check that its folder can be written to.`,
    );
  }
}
