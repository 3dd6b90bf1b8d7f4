import { readFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';
import { codeOf, type Log, messageOf } from '../base/problem.ts';
import { isRunning } from '../base/scratch.ts';
import { jsonInSlices, lazily } from '../base/slices.ts';
import type { Mapping } from '../mapping/mapping.ts';
import { settingsSchema } from '../mapping/settings.ts';
import type { ShowController } from './controller.ts';

const range = z.tuple([z.number(), z.number()]).readonly();

const stateSchema = z.object({
  version: z.literal(1),
  /** The process that plays the show, and when its computer started, in seconds. Absent after a clean stop. */
  player: z.object({ pid: z.int().positive(), boot: z.number() }).optional(),
  /** Of the config file, and the text that plays if that differs. */
  revision: z.string(),
  unsaved: z.string().optional(),
  scene: z.string().optional(),
  firstScene: z.string().optional(),
  recording: z.boolean(),
  faders: z.array(z.tuple([z.string(), z.number()])),
  played: z.array(z.tuple([z.string(), z.array(z.int().min(0).max(2047))])),
  mappings: z.array(settingsSchema),
  ranges: z.array(z.object({ measured: z.string(), usual: range, learnt: range })),
});

/** What a show keeps on disk while it plays. */
export type State = z.output<typeof stateSchema>;

const BOOT = Math.round(Date.now() / 1000 - uptime());
const PLAYER = { pid: process.pid, boot: BOOT };
const SAME_BOOT = 60;

/** After a reboot, or in a container, the same process id is another's. */
export const isStillPlaying = ({ player }: Pick<State, 'player'>): boolean =>
  player !== undefined &&
  player.pid !== process.pid &&
  Math.abs(player.boot - BOOT) < SAME_BOOT &&
  isRunning(player.pid);

export async function readState(file: string, log: Log): Promise<State | undefined> {
  try {
    return stateSchema.parse(JSON.parse(await readFile(file, 'utf8')));
  } catch (error) {
    const why = codeOf(error) ? messageOf(error) : 'it is damaged, or from a newer Tutti';
    if (!['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? ''))
      log.warn(
        `Cannot read the show's state in ${file} (${why}). It starts from its beginning, and learns its ranges anew.`,
      );
    return undefined;
  }
}

const signpostSchema = stateSchema.pick({ version: true, player: true }).extend({ file: z.string().optional() });

/** @param file None for a new show. */
export const signpostTo = (file: string | undefined): string =>
  JSON.stringify({ version: 1, player: PLAYER, file: file && resolve(file) });

export const readSignpost = (file: string): Promise<z.output<typeof signpostSchema> | undefined> =>
  readFile(file, 'utf8')
    .then((text) => signpostSchema.parse(JSON.parse(text)))
    .catch(() => undefined);

const isTouched = ({ entry: { config: written }, switches: { mute, solo, freeze }, frozen }: Mapping): boolean =>
  freeze || frozen.size > 0 || mute !== (written.mute ?? false) || solo !== (written.solo ?? false);

export async function stateTextOf({ show, live }: ShowController, isPlaying: boolean): Promise<string> {
  const { mapper } = show.engine;
  const isEdited = live.revision !== live.savedRevision;
  const head: Omit<State, 'mappings' | 'ranges'> = {
    version: 1,
    player: isPlaying ? PLAYER : undefined,
    revision: live.savedRevision,
    unsaved: isPlaying && isEdited ? live.text : undefined,
    scene: mapper.scene,
    firstScene: mapper.firstScene,
    recording: show.recorder?.status().state === 'recording',
    faders: show.controls.faders(),
    played: [...show.outputs.played].map(([name, keys]) => [name, [...keys]]),
  };
  const touched = mapper.mappings.filter(isTouched).map(({ settings }) => settings);
  const learning = [...mapper.context.ranges].filter(([, { learnt }]) => learnt);
  const ranges = lazily(learning, ([measured, { usual, learnt }]) => ({ measured, usual, learnt }));
  return String(await jsonInSlices({ ...head, mappings: touched.values(), ranges }));
}
