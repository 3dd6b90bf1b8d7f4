import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../../base/atomic-write.ts';
import { codeOf, UserError, writeError } from '../../base/problem.ts';
import type { Marker } from '../../protocol/index.ts';
import { decodeText } from '../formats/text/encoding.ts';

const MAX_MARKERS = 1000;
/** The subfolder of a show's folder into which users may move their takes. */
const TAKES_FOLDER = 'takes';

const markersSchema = z.object({
  version: z.literal(1),
  markers: z.array(z.object({ time: z.number().min(0), name: z.string() })),
});

/** `take.csv` has its markers in `take.csv.markers.json`, so that the take itself stays a plain table. */
export const markersFileOf = (take: string): string => `${take}.markers.json`;

/** The path that a take has after it is moved into `takes/`, or out of it. */
function otherPlaceOf(take: string): string {
  const folder = dirname(resolve(take));
  return join(basename(folder) === TAKES_FOLDER ? dirname(folder) : join(folder, TAKES_FOLDER), basename(take));
}

/** Finds a take that a config names, even if it has since been moved into `takes/` or out of it. */
export const locateTake = (take: string): string =>
  existsSync(take) || !existsSync(otherPlaceOf(take)) ? take : otherPlaceOf(take);

/** Finds a take's markers: beside it, or where they were left when the take alone was moved into or out of `takes/`. */
export function findMarkersFile(take: string): string {
  const beside = markersFileOf(take);
  if (existsSync(beside)) return beside;
  const formerPath = otherPlaceOf(take);
  return existsSync(markersFileOf(formerPath)) && !existsSync(formerPath) ? markersFileOf(formerPath) : beside;
}

/** Returns a take's markers in order of time. Throws a `UserError` if their file exists but is damaged. */
export async function readMarkers(take: string): Promise<Marker[]> {
  const file = findMarkersFile(take);
  try {
    return markersSchema.parse(JSON.parse(decodeText(await readFile(file)))).markers.sort((a, b) => a.time - b.time);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(codeOf(error) ?? '')) return [];
    throw new UserError(`${basename(file)} is not a version 1 list of markers. Mend it, or move it away.`);
  }
}

let lastChange: Promise<unknown> = Promise.resolve();

/** Changes a take's markers. Changes run one at a time, and each is written atomically beside the take. */
export function changeMarkers(take: string, change: (markers: Marker[]) => Marker[]): Promise<void> {
  const done = lastChange.then(async () => {
    const [file, formerFile] = [markersFileOf(take), findMarkersFile(take)];
    const markers = change(await readMarkers(take));
    if (markers.length > MAX_MARKERS) throw new UserError(`A take holds ${MAX_MARKERS} markers. Remove some.`);
    const rows = markers.map((marker) => `\n    ${JSON.stringify(marker)}`);
    await writeAtomically(file, `{\n  "version": 1,\n  "markers": [${rows}\n  ]\n}\n`).catch((error) =>
      Promise.reject(writeError(file, error)),
    );
    if (formerFile !== file) await rm(formerFile).catch(() => {});
  });
  lastChange = done.catch(() => {});
  return done;
}
