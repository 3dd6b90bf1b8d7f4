import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, fileError, UserError } from '../../base/problem.ts';
import { HEAD_BYTES } from '../formats/registry.ts';

export const MAX_UNPACKED_BYTES = 4 * 1024 ** 3;

/** A path, or a temporary copy or zip member together with the name by which the user knows it. */
export type FileRef = string | { name: string; path: string; open?: () => Promise<Readable> };

export const nameOf = (file: FileRef): string => (typeof file === 'string' ? file : file.name);
export const pathOf = (file: FileRef): string => (typeof file === 'string' ? file : file.path);

export const tooLarge = (name: string): UserError =>
  new UserError(`${name} holds over ${MAX_UNPACKED_BYTES / 1024 ** 3} GB. If that is right, unpack it first.`);

/** Makes the first chunk long enough to detect a format, unless the whole stream is shorter. */
async function* withHead(stream: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of stream) {
    const bytes: Buffer = head ? Buffer.concat([head, chunk]) : chunk;
    head = head && bytes.length < HEAD_BYTES ? bytes : undefined;
    if (!head) yield bytes;
  }
  if (head?.length) yield head;
}

async function* gunzipped(head: Buffer, rest: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  async function* whole(): AsyncGenerator<Buffer> {
    yield head;
    yield* rest;
  }
  let length = 0;
  for await (const chunk of pipeline(Readable.from(whole()), createGunzip({ chunkSize: HEAD_BYTES }), () => {})) {
    length += chunk.length;
    if (length > MAX_UNPACKED_BYTES) throw tooLarge(name);
    yield chunk;
  }
}

/** Streams a file's bytes, decompressed if it is gzipped. */
export async function* chunksOf(file: FileRef): AsyncGenerator<Buffer> {
  let chunks: AsyncGenerator<Buffer> | undefined;
  try {
    chunks = withHead(typeof file !== 'string' && file.open ? await file.open() : createReadStream(pathOf(file)));
    const { value: head } = await chunks.next();
    if (!head) return;
    if (head[0] === 0x1f && head[1] === 0x8b && head[2] === 8)
      return yield* withHead(gunzipped(head, chunks, nameOf(file)));
    yield head;
    yield* chunks;
  } catch (error) {
    if (codeOf(error)?.startsWith('Z_'))
      throw new UserError(`${nameOf(file)} is damaged or cut short. Copy or export it again.`);
    throw error instanceof UserError ? error : fileError(nameOf(file), error);
  } finally {
    await chunks?.return(undefined);
  }
}

/** A file's first bytes, enough to detect its format. */
export async function headOf(file: FileRef): Promise<Buffer> {
  for await (const chunk of chunksOf(file)) return chunk;
  return Buffer.alloc(0);
}
