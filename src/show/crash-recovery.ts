import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { formatCount } from '../base/format.ts';
import { Fault, messageOf } from '../base/problem.ts';
import { userDataPath, writePrivately } from '../base/user-data.ts';
import { revisionOf } from '../config/file.ts';
import { inputAt } from '../features/modules/inputs/paths.ts';
import type { ShowController } from './controller.ts';
import { isStillPlaying, readSignpost, readState, type State, signpostTo, stateTextOf } from './state.ts';

/** Twice this is still under the second that a crash may lose. */
const KEEP_MS = 400;

const some = (count: number, noun: string): string | false => count > 0 && formatCount(count, noun);

/** Keeps a show's state on disk, and brings it back at the next start. */
export class CrashRecovery {
  private readonly fault: Fault;
  private timer: NodeJS.Timeout | undefined;
  private writing: Promise<void> = Promise.resolve();
  private written = '';
  private records = false;
  /** Whether the state is that of another Tutti, which is playing the same show now. */
  private isLent = false;
  /** The state of the show that plays, and of the one that the command names. */
  private file: string;
  private readonly first: string;
  /** Says which show has been opened in place of that one. */
  private readonly signpost: string;

  /** @param command Tells this show from others that have no file. */
  constructor(
    private readonly command: unknown,
    private readonly controller: ShowController,
  ) {
    this.fault = new Fault(controller.log);
    this.file = this.first = this.fileNow();
    this.signpost = this.first.replace(/json$/, 'opened.json');
  }

  /** Before the show starts. Ranges and their freezes come back after any stop, and the rest after a crash. */
  async restore(isFresh: boolean): Promise<void> {
    const { controller } = this;
    const opened = isFresh ? undefined : await readSignpost(this.signpost);
    if (opened && !isStillPlaying(opened))
      await controller.switchTo(opened.file).catch((error) => controller.log.warn(messageOf(error)));
    const state = await this.read();
    if (!state) return;
    const hasCrashed = state.player !== undefined && !this.isLent;
    const resumes = hasCrashed && !isFresh;
    const isSameFile = state.revision === controller.live.savedRevision;
    const lost =
      hasCrashed && state.unsaved !== undefined && (await this.restoreEdits(state.unsaved, resumes && isSameFile));

    const { mapper } = controller.show.engine;
    this.recall(state, resumes);
    if (hasCrashed) this.endNotes(state);
    if (resumes && state.firstScene === mapper.firstScene && state.scene && mapper.scenes.includes(state.scene))
      mapper.setScene(state.scene);
    this.records = resumes && state.recording;
    if (resumes) for (const [path, value] of state.faders) if (inputAt(path)) controller.show.input(path, value);

    if (resumes) {
      controller.resumed = this.account(state, isSameFile, lost);
      controller.log.warn(`${controller.resumed} To start from the beginning instead, add --fresh.`);
    } else if (lost) controller.log.info(lost);
  }

  /** Once nothing more can keep the show from starting. */
  async begin(): Promise<void> {
    const { controller } = this;
    if (this.records)
      await controller.run({ type: 'record', on: true }).catch((error) => controller.log.warn(messageOf(error)));
    if (!this.isLent) await this.point().catch(() => {});
    const keep = (): void => {
      this.writing = this.write(true).then(() => {
        this.timer &&= setTimeout(keep, KEEP_MS);
      });
    };
    this.timer = setTimeout(keep, 0);
  }

  async end(isClean: boolean): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.writing;
    if (!isClean) return;
    await this.write(false);
    if (this.file !== this.first) await rm(this.signpost, { force: true }).catch(() => {});
  }

  private fileNow(): string {
    const { file, savedRevision } = this.controller.live;
    const identity = file === undefined ? [this.command, savedRevision] : resolve(file);
    return userDataPath('shows', `${revisionOf(JSON.stringify(identity))}.json`);
  }

  private async read(): Promise<State | undefined> {
    this.file = this.fileNow();
    const state = await readState(this.file, this.controller.log);
    this.isLent = state !== undefined && isStillPlaying(state);
    if (this.isLent)
      this.controller.log.warn('Another Tutti is playing this show, so this one will not resume after a crash.');
    return state;
  }

  private recall({ ranges, mappings }: State, withMutes: boolean): void {
    const { mapper } = this.controller.show.engine;
    for (const { measured, usual, learnt } of ranges) mapper.context.rangeFor(measured, usual).recall(learnt);
    const settings = mappings.map(({ switches, ...rest }) => {
      const { mute = false, solo = false } = withMutes ? switches : rest.written;
      return { ...rest, switches: { ...switches, mute, solo } };
    });
    mapper.restore(settings);
    if (!withMutes && mapper.mappings.some(({ switches }) => switches.freeze))
      this.controller.log.info('The learnt ranges are still frozen, as they were left.');
  }

  /** The operator has opened another show, or saved this one under a name. The last has then stopped cleanly. */
  private async follow(): Promise<void> {
    const [left, text] = [this.file, this.written];
    this.written = '';
    const state = await this.read();
    if (state) this.recall(state, false);
    if (text)
      await writePrivately(left, JSON.stringify({ ...JSON.parse(text), player: undefined, unsaved: undefined }));
    await this.point();
  }

  private point(): Promise<void> {
    if (this.file === this.first) return rm(this.signpost, { force: true });
    return writePrivately(this.signpost, signpostTo(this.controller.live.file));
  }

  /** Returns what to tell the operator, if they are not played. */
  private async restoreEdits(text: string, isWanted: boolean): Promise<string | false> {
    try {
      if (isWanted) return await this.controller.live.put(text).then(() => false as const);
    } catch (error) {
      this.controller.log.warn(messageOf(error));
    }
    const copy = this.file.replace(/json$/, 'unsaved.json');
    return writePrivately(copy, text).then(
      () => `The unsaved edits are not played, but kept in ${copy}.`,
      () => 'The unsaved edits are not played.',
    );
  }

  private endNotes({ played }: State): void {
    const { outputs } = this.controller.show;
    for (const [name, keys] of played) {
      const output = outputs.byName.get(name);
      if (!output?.endOnOpening) continue;
      output.endOnOpening(keys);
      outputs.played.set(name, new Set(keys));
    }
  }

  private account(state: State, isSameFile: boolean, lost: string | false): string {
    const { scene, mappings } = this.controller.show.engine.mapper;
    const count = (key: 'mute' | 'solo' | 'freeze'): number => mappings.filter(({ switches }) => switches[key]).length;
    const restored = [
      scene && `scene "${scene}"`,
      some(count('mute'), 'muted mapping'),
      some(count('solo'), 'solo'),
      some(state.ranges.length, count('freeze') > 0 ? 'frozen or learnt range' : 'learnt range'),
      state.unsaved !== undefined && !lost && 'the unsaved edits',
    ].filter(Boolean);
    return [
      `Tutti did not stop cleanly, and has resumed the show${restored.length > 0 ? ` with ${restored.join(', ')}` : ''}.`,
      !isSameFile && 'The config file has changed meanwhile, and plays as it now is.',
      lost,
      this.records && 'The recording goes on in a new file.',
    ]
      .filter(Boolean)
      .join(' ');
  }

  private async write(isPlaying: boolean): Promise<void> {
    try {
      if (this.fileNow() !== this.file) await this.follow();
      const text = await stateTextOf(this.controller, isPlaying);
      if (this.isLent || this.fileNow() !== this.file) return;
      if (text !== this.written) await writePrivately(this.file, text);
      this.written = text;
      if (this.fault.message) this.fault.clear("The show's state is kept again.");
    } catch (error) {
      if (!this.fault.message)
        this.fault.raise(
          `Cannot keep the show's state in ${this.file} (${messageOf(error)}). It plays on, but will not resume after a crash. Make that folder writable.`,
        );
    }
  }
}
