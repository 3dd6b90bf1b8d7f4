// The files in which a show's state is stored while it plays.
import { readFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';
import { codeOf, type Log, messageOf, SILENT } from '../base/problem.ts';
import { isRunning } from '../base/scratch.ts';
import { jsonInSlices, lazily } from '../base/slices.ts';
import { userDataPath } from '../base/user-data.ts';
import { revisionOf } from '../config/file.ts';
import type { Mapping } from '../mapping/mapping.ts';
import { settingsSchema } from '../mapping/settings.ts';
import { admissionSchema } from './cast/admission.ts';
import type { ShowController } from './controller.ts';
import { storedPerformSchema } from './perform-state.ts';

const range = z.tuple([z.number(), z.number()]).readonly();

/** The learnt ranges, and the switches and frozen ranges of the mappings. */
export const learntSchema = z.object({
  version: z.literal(1),
  mappings: z.array(settingsSchema),
  ranges: z.array(z.object({ measured: z.string(), usual: range, learnt: range })),
});

const stateSchema = learntSchema.extend({
  /**
   * The process that plays the show, when its computer started, and that computer's uptime at the last write, in
   * seconds. It is absent after a clean stop.
   */
  player: z.object({ pid: z.int().positive(), boot: z.number(), uptime: z.number().optional() }).optional(),
  /** The revision of the config file's last valid text. */
  revision: z.string(),
  /** The text that plays, if it has unsaved edits. */
  unsaved: z.string().optional(),
  /** The file to which unsaved edits were written at a clean stop. */
  keptIn: z.string().optional(),
  /** The revision of the ranges' file beside the config. If that file has another, it was copied from elsewhere. */
  rangesRevision: z.string().optional(),
  scene: z.string().optional(),
  firstScene: z.string().optional(),
  held: z.boolean().optional(),
  /** Whether the scene's messages are waiting for the release of the hold. */
  unsent: z.boolean().optional(),
  /** The chord's position in its progression, from 0. */
  chord: z.int().min(0).optional(),
  cast: admissionSchema.optional(),
  perform: storedPerformSchema.optional(),
  /** The master volume, and how many whole seconds of the scene's track have played. */
  volume: z.number().min(0).max(1).optional(),
  trackSeconds: z.number().min(0).optional(),
  recording: z.boolean(),
  faders: z.array(z.tuple([z.string(), z.number()])),
  played: z.array(z.tuple([z.string(), z.array(z.int().min(0).max(2047))])),
});

export type Learnt = z.output<typeof learntSchema>;
export type State = z.output<typeof stateSchema>;

/** A show's state at one moment. */
export interface Snapshot {
  head: Omit<State, keyof Learnt>;
  /** The large part, as the JSON text of a `Learnt`. */
  learnt: string;
  hasLearnt: boolean;
  /** Changes whenever a range is frozen or released. */
  freezes: string;
}

/** The state is rewritten at least this often, in seconds, which shows that its player is alive. */
const HEARTBEAT = 5;
const SAME_BOOT = 60;

const bootTime = (): number => Math.round(Date.now() / 1000 - uptime());
const BOOT = bootTime();

/**
 * After a reboot, or in a container, the same process id belongs to another program. The time of boot tells that unless
 * the system's clock has been set meanwhile, and a recent heartbeat tells it unless the player has been suspended.
 */
export function isStillPlaying({ player }: Pick<State, 'player'>): boolean {
  if (!player || player.pid === process.pid || !isRunning(player.pid)) return false;
  const sinceHeartbeat = uptime() - (player.uptime ?? Number.NaN);
  return Math.abs(player.boot - bootTime()) < SAME_BOOT || (sinceHeartbeat >= 0 && sinceHeartbeat < 3 * HEARTBEAT);
}

export const hasCrashed = (state: State | undefined): state is State =>
  state?.player !== undefined && !isStillPlaying(state);

/** @param identity A config's absolute path, or whatever tells a show without a file from others. */
export const stateFileOf = (identity: unknown): string =>
  userDataPath('shows', `${revisionOf(JSON.stringify(identity))}.json`);

/** Holds the last valid text of the show's config file. */
export const validTextFileOf = (stateFile: string): string => stateFile.replace(/json$/, 'valid.json');

/** Names the show that has been opened in place of the one that the command names. */
export const lastOpenedFileOf = (stateFile: string): string => stateFile.replace(/json$/, 'opened.json');

export async function readState(file: string, log: Log = SILENT): Promise<State | undefined> {
  try {
    return stateSchema.parse(JSON.parse(await readFile(file, 'utf8')));
  } catch (error) {
    const why = codeOf(error) ? messageOf(error) : 'it is damaged, or from a newer Tutti';
    if (!['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? ''))
      log.warn(`Cannot read the show's state in ${file} (${why}). The show starts from its beginning.`);
    return undefined;
  }
}

const readIfValid = <Value>(file: string, schema: z.ZodType<Value>): Promise<Value | undefined> =>
  readFile(file, 'utf8')
    .then((text) => schema.parse(JSON.parse(text)))
    .catch(() => undefined);

/** `file` is absent for a new show. */
const lastOpenedSchema = z.object({ version: z.literal(1), file: z.string().optional() });

export const readLastOpened = (stateFile: string): Promise<{ file?: string } | undefined> =>
  readIfValid(lastOpenedFileOf(stateFile), lastOpenedSchema);

/** The last valid text of a config file, if Tutti crashed while it played that show or one opened from it. */
export async function textBeforeCrash(configFile: string): Promise<string | undefined> {
  const stateFile = stateFileOf(resolve(configFile));
  if (!hasCrashed(await readState(stateFile)) && !(await readLastOpened(stateFile))) return undefined;
  return (await readIfValid(validTextFileOf(stateFile), z.object({ version: z.literal(1), text: z.string() })))?.text;
}

const isTouched = ({ entry: { config: written }, switches: { mute, solo, freeze }, frozen }: Mapping): boolean =>
  freeze || frozen.size > 0 || mute !== (written.mute ?? false) || solo !== (written.solo ?? false);

export async function snapshotOf({ show, live, perform, audio }: ShowController): Promise<Snapshot> {
  const { mapper } = show.engine;
  const head: Snapshot['head'] = {
    player: { pid: process.pid, boot: BOOT, uptime: HEARTBEAT * Math.floor(uptime() / HEARTBEAT) },
    revision: live.savedRevision,
    unsaved: live.isEdited ? live.text : undefined,
    scene: mapper.scene,
    firstScene: mapper.firstScene,
    held: mapper.cues.holds.operator,
    unsent: mapper.cues.hasUnsentMessages,
    chord: mapper.context.harmony.index,
    cast: show.cast.admission.state,
    perform: perform.stored,
    volume: audio.volume,
    trackSeconds: audio.trackSeconds,
    recording: show.recorder?.status().state === 'recording',
    faders: show.controls.faders(),
    played: [...show.outputs.played].map(([name, keys]) => [name, [...keys]]),
  };
  const touched = mapper.mappings.filter(isTouched).map(({ settings }) => settings);
  const learning = [...mapper.context.ranges].filter(([, { learnt }]) => learnt);
  const ranges = lazily(learning, ([measured, { usual, learnt }]) => ({ measured, usual, learnt }));
  return {
    head,
    learnt: String(await jsonInSlices({ version: 1, mappings: touched.values(), ranges })),
    hasLearnt: learning.length > 0 || touched.some(({ frozen }) => frozen.length > 0),
    freezes: touched.flatMap(({ id, switches, frozen }) => (switches.freeze ? `${id} ${frozen.length}` : [])).join(),
  };
}

/** Joins the two JSON objects as text, because parsing the large one again would hold up the show. */
export const stateTextOf = ({ head, learnt }: Snapshot): string =>
  `${learnt.trimEnd().slice(0, -1)},${JSON.stringify(head).slice(1)}`;
