// Renames and deletes takes, with their markers and the configs that name them.
import { rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { codeOf, messageOf, UserError } from '../base/problem.ts';
import { replaceText } from '../config/file.ts';
import { renameRecordingIn, usersOfRecording } from '../config/file-references.ts';
import { Conflict } from '../config/live.ts';
import { readConfigText } from '../config/load.ts';
import { findMarkersFile, markersFileOf } from '../ingest/files/markers.ts';
import type { ShowController } from './controller.ts';
import { checkFileName, showsIn } from './folder.ts';

/** Matches `.csv`, and also `.csv.gz`. */
const EXTENSION = /(\.(csv|tsv|txt|bin|log|jsonl|ndjson))?\.[^.]+$/i;

function requireIdle({ show }: ShowController, path: string): void {
  const { recorder, config } = show;
  if (recorder?.status().state === 'recording' && resolve(recorder.path) === path)
    throw new UserError(`${basename(path)} is being recorded. Stop the recording first.`);
  const playing = Object.values(config.sources).flatMap((source) => (source.type === 'replay' ? source.files : []));
  if (playing.some((file) => resolve(file) === path))
    throw new UserError(`${basename(path)} is playing. Go back to the sensors, or remove its source, first.`);
}

/** The folder's shows besides the one that is open. */
async function otherShows({ live }: ShowController): Promise<{ path: string; text: string }[]> {
  const found = [];
  for (const { file } of (await showsIn(live.folder)).shows) {
    const path = resolve(live.folder, file);
    if (path !== resolve(live.file ?? '')) found.push({ path, text: await readConfigText(path).catch(() => '') });
  }
  return found;
}

const failure = (action: string, path: string) => (error: unknown) => {
  throw new UserError(
    `Cannot ${action} ${basename(path)} (${codeOf(error) ?? messageOf(error)}). Close any program that has it open, and check that its folder can be written to.`,
  );
};

/** Renames a take within its folder, and returns its new file name. It keeps its extension. */
export async function renameTake(controller: ShowController, path: string, name: string): Promise<string> {
  const { live, log } = controller;
  const extension = EXTENSION.exec(basename(path))?.[0] ?? '';
  const stem = name.trim().toLowerCase().endsWith(extension.toLowerCase())
    ? name.trim().slice(0, -extension.length)
    : name.trim();
  const fileName = checkFileName(stem) + extension;
  const target = join(dirname(path), fileName);
  if (target === path) return fileName;
  requireIdle(controller, path);
  // Where the file system ignores case, a change of case finds the take itself.
  const [own, other] = await Promise.all([path, target].map((each) => stat(each, { bigint: true }).catch(() => {})));
  if (other && (other.ino !== own?.ino || target.toLowerCase() !== path.toLowerCase()))
    throw new UserError(`${fileName} exists already, and is left as it is. Choose another name.`);

  const follow = (text: string): string => renameRecordingIn(text, live.folder, path, fileName);
  const markers = findMarkersFile(path);
  await rename(path, target).catch(failure('rename', path));
  await live.rewrite(follow).catch(async (error) => {
    await rename(target, path);
    throw error;
  });
  await rename(markers, markersFileOf(target)).catch((error) => {
    if (codeOf(error) !== 'ENOENT') log.warn(`The markers of ${fileName} stay in ${markers}: ${messageOf(error)}`);
  });
  const stale: string[] = [];
  for (const show of await otherShows(controller)) {
    const text = follow(show.text);
    if (text !== show.text) await replaceText(show.path, text).catch(() => stale.push(basename(show.path)));
  }
  log.info(`Renamed ${basename(path)} to ${fileName}.`);
  if (stale.length > 0)
    throw new UserError(
      `The take is now ${fileName}, but ${stale.join(', ')} could not be written. Change its name there yourself.`,
    );
  return fileName;
}

/** Deletes a take and its markers for good. Unless it is forced, it throws a `Conflict` if a show uses the take. */
export async function deleteTake(controller: ShowController, path: string, isForced: boolean): Promise<void> {
  const { live, log } = controller;
  requireIdle(controller, path);
  const usersIn = (text: string): string[] => usersOfRecording(text, live.folder, path);
  const users = new Set([
    ...[live.text, live.savedText].flatMap(usersIn),
    ...(await otherShows(controller)).flatMap((show) =>
      usersIn(show.text).map((user) => `${user} in ${basename(show.path)}`),
    ),
  ]);
  if (users.size > 0 && !isForced)
    throw new Conflict(`${basename(path)} is used by ${[...users].join(', ')}, which would not work without it.`);
  const markers = findMarkersFile(path);
  await rm(path).catch(failure('delete', path));
  await rm(markers, { force: true }).catch(failure('delete', markers));
  log.info(`Deleted ${basename(path)}.`);
  void controller.styles.follow(live.loaded);
}
