// What a show's folder holds. It reads the disk at length, and so runs backstage.
import { closeSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parse } from 'jsonc-parser';
import { UserError } from '../base/problem.ts';
import type { ShowFile, ShowList, TakeFile } from '../base/protocol-files.ts';
import { sharedWorker } from '../base/worker-rpc.ts';
import { isInside } from '../config/confine.ts';
import { MAX_CONFIG_BYTES } from '../config/load.ts';
import { readMarkers } from '../ingest/files/markers.ts';
import { detectFormat } from '../ingest/formats/registry.ts';
import { decodeText } from '../ingest/formats/text/encoding.ts';

const MAX_LISTED = 500;
const HEAD_BYTES = 8192;
const SHOW = /\.jsonc?$/i;
const TAKE = /\.(csv|tsv|txt|zip|gz|bin|log|jsonl|ndjson)$/i;
/** Takes are recorded beside the show, and may be tidied into this. */
const TAKES = 'takes';

interface Entry extends ShowFile {
  path: string;
  bytes: number;
}

/** Views ask again and again, and edits wait for this thread, so a file is looked into only when it has changed. */
const verdicts = new Map<string, { version: string; isOne: boolean }>();

function judge(entry: Entry, suits: (entry: Entry) => boolean): boolean {
  const version = `${entry.modified} ${entry.bytes}`;
  const known = verdicts.get(entry.path);
  const isOne = known?.version === version ? known.isOne : suits(entry);
  verdicts.set(entry.path, { version, isOne });
  return isOne;
}

/** The newest first. What cannot be read, or is a link that leads out of the folder, is left out. */
function entriesIn(folder: string, places: string[], named: RegExp, suits: (entry: Entry) => boolean): Entry[] {
  const orNone = <Item>(read: () => Item[]): Item[] => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  return places
    .flatMap((place) => orNone(() => readdirSync(join(folder, place)).map((name) => place + name)))
    .filter((file) => named.test(file) && !basename(file).startsWith('.'))
    .flatMap((file) =>
      orNone(() => {
        const path = resolve(folder, file);
        const stats = statSync(path);
        const entry = { file, path, modified: Math.round(stats.mtimeMs), bytes: stats.size };
        return stats.isFile() && isInside(folder, path) && judge(entry, suits) ? [entry] : [];
      }),
    )
    .sort((a, b) => b.modified - a.modified)
    .slice(0, MAX_LISTED);
}

/** One with a mistake in it counts, so that opening it can say what the mistake is. */
function isShow({ file, path, bytes }: Entry): boolean {
  if (bytes > MAX_CONFIG_BYTES || file.endsWith('.markers.json')) return false;
  return parse(decodeText(readFileSync(path)), [], { allowTrailingComma: true })?.version === 1;
}

function isTake({ file, path }: Entry): boolean {
  if (/^take-\d|\.(zip|gz)$/i.test(file)) return true;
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

export const showsIn = (folder: string): Promise<ShowList> => sharedWorker.run(import.meta.url, listShows, [folder]);
export const takesIn = (folder: string): Promise<TakeFile[]> => sharedWorker.run(import.meta.url, listTakes, [folder]);

/** The network names a file only by picking it from a list, and so never one outside the folder. */
export function pickFrom<File extends ShowFile>(list: File[], file: string, what: string): File {
  const found = list.find((each) => each.file === file);
  if (!found) throw new UserError(`The show's folder has no ${what} "${file}". Pick one from the list.`);
  return found;
}

/** A name as a file's, on any system. */
export function fileNameOf(name: string): string {
  const stem = name.trim().replace(SHOW, '');
  if (!/^[\p{L}\p{N}]/u.test(stem) || /[<>:"/\\|?*\p{Cc}]|^(con|prn|aux|nul|com\d|lpt\d)$|\.markers$/iu.test(stem))
    throw new UserError(
      `"${name}" cannot be a file's name. Begin with a letter or a digit, and leave out < > : " / \\ | ? *`,
    );
  return `${stem}.json`;
}
