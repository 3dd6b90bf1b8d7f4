import { createHash } from 'node:crypto';
import { open, readFile, realpath, rm, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { writeAtomically } from '../base/atomic-write.ts';
import { codeOf, messageOf, UserError, writeError } from '../base/problem.ts';
import { wideEncodingOf } from '../ingest/formats/text/encoding.ts';

const POLL_MS = 200;
/** How long a file must stay unchanged before it is read. An editor may write it in steps, or remove it for a moment. */
const SETTLE_MS = 100;

export const revisionOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);

/**
 * Calls back when a file has changed and then stopped changing. It polls, because `fs.watch` misses renames, symbolic
 * links and network drives. Returns a function that stops watching.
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

/**
 * Writes a new file, and refuses to overwrite one.
 * @param original The file that the text came from. A config may hold passwords, so the copy is as private as it is.
 */
export async function createText(file: string, text: string, original?: string): Promise<void> {
  const stats = original === undefined ? undefined : await stat(original).catch(() => undefined);
  const handle = await open(file, 'wx', stats && stats.mode | 0o600).catch((error) => {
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

/** Replaces a file's text atomically, keeping its encoding, its permissions and any symbolic link to it. */
export async function replaceText(file: string, text: string): Promise<void> {
  try {
    const real = await realpath(file);
    await writeAtomically(real, encodeLike(await readFile(real), text), (await stat(real)).mode);
  } catch (error) {
    throw new UserError(
      `Cannot save ${file} (${codeOf(error) ?? messageOf(error)}), so the file is unchanged. Check that its folder can be written to.`,
    );
  }
}
