import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { fileError, messageOf, UserError } from '../../base/problem.ts';
import { type FileRef, MAX_UNPACKED_BYTES, nameOf, pathOf, tooLarge } from './file-ref.ts';
import { MAX_WORKBOOK_BYTES, sheetsOf, workbookTooLarge } from './workbook.ts';

/** The files in a folder or zip, or the sheets of a workbook. */
export interface Contents {
  members: FileRef[];
  isWorkbook: boolean;
}

const MAX_MEMBERS = 2000;
const MAX_DEPTH = 16;
const HIDDEN = /(^|[/\\])(\.|__MACOSX|~\$)/;
/** The first bytes of a zip, and of the container that Excel used before 2007. */
const [ZIP, OLD_WORKBOOK] = ['504b0304', 'd0cf11e0'];
/** A zip with one of these members is an Excel or OpenDocument file. */
const WORKBOOK_MEMBERS = ['[Content_Types].xml', 'META-INF/manifest.xml'];

const tooMany = (name: string): UserError =>
  new UserError(`${name} holds over ${MAX_MEMBERS} files. Name the folder of one recording.`);

/** Symbolic links are not followed, so only files inside the folder are listed. */
async function listFolder(folder: string, root: string, found: FileRef[], depth = 0): Promise<FileRef[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) =>
    Promise.reject(fileError(folder, error)),
  );
  for (const entry of entries.filter(({ name }) => !HIDDEN.test(name))) {
    if (entry.isDirectory() && depth === MAX_DEPTH)
      throw new UserError(`${root} has folders over ${MAX_DEPTH} deep. Name the folder of one recording.`);
    if (entry.isDirectory()) await listFolder(join(folder, entry.name), root, found, depth + 1);
    else if (entry.isFile() && found.push(join(folder, entry.name)) > MAX_MEMBERS) throw tooMany(root);
  }
  return found;
}

async function listZip(ref: FileRef): Promise<Contents> {
  const { default: yauzl } = await import('yauzl');
  const [name, path] = [nameOf(ref), pathOf(ref)];
  const members: FileRef[] = [];
  let [size, isWorkbook] = [0, false];
  try {
    const zip = await yauzl.openPromise(path);
    for await (const entry of zip.eachEntry()) {
      size += entry.uncompressedSize;
      if (size > MAX_UNPACKED_BYTES) throw tooLarge(name);
      if (zip.entryCount > MAX_MEMBERS) throw tooMany(name);
      isWorkbook ||= WORKBOOK_MEMBERS.includes(entry.fileName);
      if (entry.isEncrypted()) throw new UserError(`${name} has a password. Unzip it, and name the folder.`);
      // Each reader opens the zip separately. `close` waits for the end of the stream.
      const read = async (): Promise<Readable> => {
        const own = await yauzl.openPromise(path, { autoClose: false });
        return own.openReadStreamPromise(entry).finally(() => own.close());
      };
      if (!entry.fileName.endsWith('/') && !HIDDEN.test(entry.fileName))
        members.push({ name: join(name, entry.fileName), path, open: read });
    }
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(`${name} is a damaged zip (${messageOf(error)}). Copy or export it again.`);
  }
  if (isWorkbook && size > MAX_WORKBOOK_BYTES) throw workbookTooLarge(name);
  return { members: isWorkbook ? await sheetsOf(ref) : byName(members), isWorkbook };
}

const byName = (files: FileRef[]): FileRef[] => files.sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));

async function signatureOf(path: string): Promise<string> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0).finally(() => file.close());
  return buffer.toString('hex');
}

/** Lists what a folder, zip or workbook holds. Returns undefined for any other file. */
export async function contentsOf(ref: FileRef): Promise<Contents | undefined> {
  const path = pathOf(ref);
  // A missing file is reported later, when it is read.
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory()) return { members: byName(await listFolder(path, path, [])), isWorkbook: false };
  const signature = stats?.isFile() ? await signatureOf(path).catch(() => '') : '';
  if (signature === OLD_WORKBOOK) return { members: await sheetsOf(ref), isWorkbook: true };
  return signature === ZIP ? listZip(ref) : undefined;
}
