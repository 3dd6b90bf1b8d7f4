// Lists the shows and takes in a show's folder. That can take long, so it runs on a worker thread.
import { closeSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parse } from 'jsonc-parser';
import { UserError } from '../base/problem.ts';
import { sharedWorker } from '../base/worker-rpc.ts';
import { isInside } from '../config/allowed-paths.ts';
import { readMarkers } from '../ingest/files/markers.ts';
import { detectFormat } from '../ingest/formats/registry.ts';
import { decodeText } from '../ingest/formats/text/encoding.ts';
import { MAX_CONFIG_BYTES, SOUND_FILE, SOUNDFONT_FILE } from '../protocol/constants.ts';
import type { AudioFileList, ShowFile, ShowList, TakeFile } from '../protocol/index.ts';

const HEAD_BYTES = 8192;
const SHOW = /\.jsonc?$/i;
const TAKE = /\.(csv|tsv|txt|zip|gz|bin|log|jsonl|ndjson|xlsx?|ods)$/i;
/** Takes are recorded beside the show, and the user may move them into this subfolder. */
const TAKES = 'takes';
/** Audio files that are dropped on the dashboard are copied into this subfolder. */
export const SOUNDS = 'sounds';

interface Entry extends ShowFile {
  path: string;
  bytes: number;
}

/** Dashboards poll these lists, and config edits wait for the same thread, so a file is read again only if it has changed. */
const matchCache = new Map<string, { version: string; isMatch: boolean }>();

function matchesCached(entry: Entry, matches: (entry: Entry) => boolean): boolean {
  const version = `${entry.modified} ${entry.bytes}`;
  const known = matchCache.get(entry.path);
  const isMatch = known?.version === version ? known.isMatch : matches(entry);
  matchCache.set(entry.path, { version, isMatch });
  return isMatch;
}

/** Lists matching files, newest first. It leaves out unreadable files, and symbolic links that lead out of the folder. */
function entriesIn(
  folder: string,
  subfolders: string[],
  namePattern: RegExp,
  matches: (entry: Entry) => boolean,
): Entry[] {
  const orEmpty = <Item>(read: () => Item[]): Item[] => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  return subfolders
    .flatMap((subfolder) => orEmpty(() => readdirSync(join(folder, subfolder)).map((name) => subfolder + name)))
    .filter((file) => namePattern.test(file) && !basename(file).startsWith('.'))
    .flatMap((file) =>
      orEmpty(() => {
        const path = resolve(folder, file);
        const stats = statSync(path);
        const entry = { file, path, modified: Math.round(stats.mtimeMs), bytes: stats.size };
        return stats.isFile() && isInside(folder, path) && matchesCached(entry, matches) ? [entry] : [];
      }),
    )
    .sort((a, b) => b.modified - a.modified);
}

/** A config with a mistake in it is listed too, so that opening it can say what the mistake is. */
function isShow({ file, path, bytes }: Entry): boolean {
  if (bytes > MAX_CONFIG_BYTES || file.endsWith('.markers.json')) return false;
  return parse(decodeText(readFileSync(path)), [], { allowTrailingComma: true })?.version === 1;
}

function isTake({ file, path }: Entry): boolean {
  if (/^take-\d|\.(zip|gz|xlsx?|ods)$/i.test(file)) return true;
  const [handle, head] = [openSync(path, 'r'), Buffer.alloc(HEAD_BYTES)];
  try {
    return Boolean(detectFormat(head.subarray(0, readSync(handle, head))));
  } finally {
    closeSync(handle);
  }
}

export function listShows(folder: string): ShowList {
  const shows = entriesIn(folder, [''], SHOW, isShow).map(({ file, modified }) => ({ file, modified }));
  return { folder: basename(resolve(folder)), shows };
}

export function listTakes(folder: string): Promise<TakeFile[]> {
  return Promise.all(
    entriesIn(folder, ['', `${TAKES}/`], TAKE, isTake).map(async ({ path, ...take }) => ({
      ...take,
      markers: await readMarkers(path).catch(() => []),
    })),
  );
}

export function listAudioFiles(folder: string): AudioFileList {
  const list = (pattern: RegExp): AudioFileList['sounds'] =>
    entriesIn(folder, ['', `${SOUNDS}/`], pattern, () => true)
      .map(({ path, ...file }) => file)
      .sort((a, b) => a.file.localeCompare(b.file, 'en', { numeric: true }));
  return { sounds: list(SOUND_FILE), soundfonts: list(SOUNDFONT_FILE) };
}

export const audioFilesInFolder = (folder: string): Promise<AudioFileList> =>
  sharedWorker.run(import.meta.url, listAudioFiles, [folder]);
export const showsIn = (folder: string): Promise<ShowList> => sharedWorker.run(import.meta.url, listShows, [folder]);
export const takesIn = (folder: string): Promise<TakeFile[]> => sharedWorker.run(import.meta.url, listTakes, [folder]);

/** A request can only pick a file from a listing, so it can never reach one outside the folder. */
export function pickFrom<File extends ShowFile>(list: File[], file: string, what: string): File {
  const found = list.find((each) => each.file === file);
  if (!found) throw new UserError(`The show's folder has no ${what} "${file}". Pick one from the list.`);
  return found;
}

/** Returns a file's name without its extension, and throws a `UserError` unless it is valid on every operating system. */
export function checkFileName(stem: string): string {
  if (!/^[\p{L}\p{N}]/u.test(stem) || /[<>:"/\\|?*\p{Cc}]|^(con|prn|aux|nul|com\d|lpt\d)$|\.markers$/iu.test(stem))
    throw new UserError(
      `"${stem}" cannot be a file's name. Begin with a letter or a digit, and leave out < > : " / \\ | ? *`,
    );
  return stem;
}

/** The file name for a show's name. */
export const fileNameOf = (name: string): string => `${checkFileName(name.trim().replace(SHOW, ''))}.json`;
