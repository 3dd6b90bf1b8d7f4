import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { join, parse } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf, UserError, writeError } from '../../base/problem.ts';
import { sharedWorker } from '../../base/worker-rpc.ts';
import { isInside } from '../../config/allowed-paths.ts';
import { SOUND_FILE, SOUNDFONT_FILE } from '../../protocol/constants.ts';
import type { ImportedAudio } from '../../protocol/index.ts';
import { SOUNDS } from '../folder.ts';
import type { AudioLibrary } from './library.ts';

const MAX_STEM = 80;
let uploads = 0;

/** A file name that is valid on every operating system, and names nothing outside its folder. */
function safeNameOf(given: string): { stem: string; extension: string } {
  const { name, ext } = parse(given.normalize().split(/[/\\]/).at(-1) ?? '');
  const stem = [...name.replace(/^[. ]+|[^\p{L}\p{M}\p{N} .,_#&'()+-]/gu, '_')].slice(0, MAX_STEM).join('');
  return { stem: stem.replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '_$1'), extension: ext.toLowerCase() };
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

/** Runs on a worker thread. */
export async function haveSameContent(first: string, second: string): Promise<boolean> {
  return (await digestOf(first).catch(() => '')) === (await digestOf(second));
}

/** Moves an upload to the first free name, and returns that. A file that is there already is never overwritten. */
async function place(upload: string, sounds: string, stem: string, extension: string): Promise<string> {
  for (let copy = 1; ; copy++) {
    const name = `${stem}${copy > 1 ? ` ${copy}` : ''}${extension}`;
    const path = join(sounds, name);
    try {
      await (await open(path, 'wx')).close();
      await rename(upload, path);
      return name;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw writeError(`${SOUNDS}/${name}`, error);
      if (await sharedWorker.run(import.meta.url, haveSameContent, [path, upload])) return name;
    }
  }
}

/** Copies an audio file or a SoundFont into the show's `sounds` folder, if it can be played. */
export async function importAudio(
  body: Readable,
  givenName: string,
  folder: string,
  library: AudioLibrary,
): Promise<ImportedAudio> {
  const { stem, extension } = safeNameOf(givenName);
  const isFont = SOUNDFONT_FILE.test(extension);
  if (!isFont && !SOUND_FILE.test(extension))
    throw new UserError(
      `"${stem}${extension}" is not a WAV, AIFF, MP3, FLAC, Ogg, SF2 or SF3 file. Export it in one of those formats.`,
    );
  const sounds = join(folder, SOUNDS);
  await mkdir(sounds, { recursive: true }).catch((error) => Promise.reject(writeError(sounds, error)));
  if (!isInside(folder, sounds))
    throw new UserError(`"${SOUNDS}" is a link that leads out of the show's folder. Make it an ordinary folder.`);
  const upload = join(sounds, `.upload-${process.pid}-${++uploads}`);
  try {
    await pipeline(body, createWriteStream(upload)).catch((error) =>
      Promise.reject(writeError(`${SOUNDS}/${stem}${extension}`, error)),
    );
    const info = await library.inspect(upload, isFont).catch((error) => {
      throw new UserError(`"${stem}${extension}" ${messageOf(error)}`);
    });
    const file = `${SOUNDS}/${await place(upload, sounds, stem, extension)}`;
    return { file, kind: isFont ? 'soundfont' : 'sound', seconds: info ? info.frames / info.sampleRate : null };
  } finally {
    await rm(upload, { force: true }).catch(() => {});
  }
}
