import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Fault, messageOf } from '../base/problem.ts';
import { writePrivately } from '../base/user-data.ts';
import { NEW_SHOW_REVISION } from '../config/live.ts';
import type { ShowController } from './controller.ts';
import { RangesFile } from './ranges-file.ts';
import { describeResume, endStaleNotes, restoreEdits, restorePerformance, restoreRanges } from './resume.ts';
import {
  hasCrashed,
  isStillPlaying,
  lastOpenedFileOf,
  readLastOpened,
  readState,
  type Snapshot,
  type State,
  snapshotOf,
  stateFileOf,
  stateTextOf,
  textBeforeCrash,
  validTextFileOf,
} from './state.ts';

/** Twice this is still under the second that a crash may lose. */
const WRITE_INTERVAL_MS = 400;

/**
 * These name the states of the two shows that have no file. They must never change, or an upgrade would lose those
 * shows' unsaved edits. They look like revisions because stored states were first named by the revision of the text.
 */
const FILELESS_IDS = { newShow: '5cbdf196b22126c3', demo: 'df7282d01e95a377' };

/** The files of the show that is open, and what has been written to them. */
interface Store {
  stateFile: string;
  rangesFile: RangesFile;
  /** Whether another Tutti is playing the same show, and so owns these files. */
  isReadOnly: boolean;
  snapshot?: Snapshot;
  stateText?: string;
  validRevision?: string;
}

/** Keeps a show's state on disk, and brings it back at the next start. */
export class CrashRecovery {
  private readonly fault: Fault;
  /** The state file of the show that the command names. */
  private readonly commandStateFile: string;
  private store: Store;
  private timer: NodeJS.Timeout | undefined;
  private writing: Promise<void> = Promise.resolve();
  private resumesRecording = false;

  /** @param command Tells this show from others that have no file. */
  constructor(
    private readonly command: unknown,
    private readonly controller: ShowController,
  ) {
    this.fault = new Fault(controller.log);
    this.store = this.newStore();
    this.commandStateFile = this.store.stateFile;
  }

  /** Call this before the show starts. Ranges and their freezes come back after any stop, and the rest after a crash. */
  async restore(isFresh: boolean): Promise<void> {
    const { controller } = this;
    await this.reopenLastShow(isFresh);
    const { state, hasEdits } = await this.load(isFresh ? 'fresh' : 'resume');
    if (!hasCrashed(state)) return;
    endStaleNotes(controller, state);
    if (isFresh) return;
    restorePerformance(controller, state);
    this.resumesRecording = state.recording;
    controller.resumed = describeResume(controller, state, hasEdits);
    controller.log.warn(`${controller.resumed} To start from the beginning instead, add --fresh.`);
  }

  /** Starts to store the state. Call this once nothing more can prevent the show from starting. */
  async begin(): Promise<void> {
    const { controller } = this;
    if (this.resumesRecording) await controller.run({ type: 'record', on: true }).catch(this.warn);
    if (!this.store.isReadOnly) await this.writeLastOpened().catch(() => {});
    controller.afterSwitch = () => this.update();
    // A cue is stored at once, so that a show that was held a moment before a crash does not come back sounding.
    controller.show.engine.mapper.cues.onChange.add(() => void (this.timer && this.update()));
    const repeat = async (): Promise<void> => {
      await this.update();
      this.timer &&= setTimeout(repeat, WRITE_INTERVAL_MS);
    };
    this.timer = setTimeout(repeat, 0);
  }

  async end(isClean: boolean): Promise<void> {
    const { live } = this.controller;
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.update();
    if (!isClean) return;
    // A show without a file has no folder of its own, so its edits stay in its state until it is started again.
    const keptIn =
      live.file !== undefined || this.store.isReadOnly
        ? await live.keepEdits('Tutti was stopped before they were saved').catch(this.warn)
        : undefined;
    await this.markStopped(this.store, keptIn ? { unsaved: undefined, keptIn } : {}).catch(this.warn);
    if (this.store.stateFile !== this.commandStateFile)
      await rm(lastOpenedFileOf(this.commandStateFile), { force: true }).catch(() => {});
  }

  private readonly warn = (error: unknown): undefined => void this.controller.log.warn(messageOf(error));

  private stateFileFor(file: string | undefined, revision: string): string {
    const id = revision === NEW_SHOW_REVISION ? FILELESS_IDS.newShow : FILELESS_IDS.demo;
    return stateFileOf(file === undefined ? [this.command, id] : resolve(file));
  }

  private get hasSwitched(): boolean {
    const { file, savedRevision } = this.controller.live;
    return this.stateFileFor(file, savedRevision) !== this.store.stateFile;
  }

  private newStore(): Store {
    const { live, log } = this.controller;
    const stateFile = this.stateFileFor(live.file, live.savedRevision);
    return { stateFile, rangesFile: new RangesFile(live.file, log), isReadOnly: false };
  }

  /** Opens the show that was open at the crash, if that is not the one that the command names. */
  private async reopenLastShow(isFresh: boolean): Promise<void> {
    const { controller } = this;
    const opened = await readLastOpened(this.commandStateFile);
    if (!opened) return;
    const { file } = opened;
    const stateFile = this.stateFileFor(file, NEW_SHOW_REVISION);
    const state = await readState(stateFile);
    if (state && isStillPlaying(state)) return;
    if (!isFresh) {
      const fallbackText = file && (await textBeforeCrash(file));
      const isOpen = await controller.switchTo(file, { fallbackText }).then(() => true, this.warn);
      if (isOpen) return;
    }
    if (state?.unsaved === undefined) return;
    const reason = isFresh ? 'Tutti was started with --fresh' : 'that show could not be opened again';
    await controller.live.keptEdits
      .keep(state.unsaved, file, reason)
      .then(() => writePrivately(stateFile, JSON.stringify({ ...state, unsaved: undefined })))
      .catch(this.warn);
  }

  /** Reads the state of the show that is open now, and restores its unsaved edits and its ranges. */
  private async load(mode: 'resume' | 'fresh' | 'open'): Promise<{ state?: State; hasEdits: boolean }> {
    const { controller } = this;
    const store = this.newStore();
    this.store = store;
    const [state, copy] = await Promise.all([readState(store.stateFile, controller.log), store.rangesFile.read()]);
    store.isReadOnly = state !== undefined && isStillPlaying(state);
    if (store.isReadOnly)
      controller.log.warn('Another Tutti is playing this show, so this one will not resume after a crash.');
    const hasEdits = !!state && !store.isReadOnly && (await restoreEdits(controller, state, mode === 'fresh'));
    const resumes = mode === 'resume' && hasCrashed(state);
    const isCopyNewer = !resumes && store.rangesFile.revision !== state?.rangesRevision;
    const learnt = isCopyNewer ? (copy ?? state) : state;
    if (learnt) restoreRanges(controller, learnt, resumes);
    return { state, hasEdits };
  }

  /** The operator has opened another show, or saved this one under a name. The previous one counts as cleanly stopped. */
  private async followSwitch(): Promise<void> {
    const { controller, store: previous } = this;
    const { hasEdits } = await this.load('open');
    if (hasEdits) {
      controller.resumed = 'Tutti did not stop cleanly when this show was last open. Its unsaved edits are restored.';
      controller.log.warn(controller.resumed);
    }
    await this.markStopped(previous, { unsaved: undefined });
    await this.writeLastOpened();
  }

  private writeLastOpened(): Promise<void> {
    const [path, { file }] = [lastOpenedFileOf(this.commandStateFile), this.controller.live];
    if (this.store.stateFile === this.commandStateFile) return rm(path, { force: true });
    return writePrivately(path, JSON.stringify({ version: 1, file: file && resolve(file) }));
  }

  private async markStopped(store: Store, changes: Partial<Snapshot['head']>): Promise<void> {
    const { snapshot } = store;
    if (snapshot) await this.write(store, { ...snapshot, head: { ...snapshot.head, ...changes, player: undefined } });
  }

  /** Brings the files up to date. Calls run one at a time, and never reject. */
  private update(): Promise<void> {
    this.writing = this.writing
      .then(async () => {
        if (this.hasSwitched) await this.followSwitch();
        const { store, controller } = this;
        if (store.isReadOnly) return;
        const { file, savedText, savedRevision } = controller.live;
        const snapshot = await snapshotOf(controller);
        if (this.hasSwitched) return;
        if (file !== undefined && savedRevision !== store.validRevision)
          await writePrivately(validTextFileOf(store.stateFile), JSON.stringify({ version: 1, text: savedText }));
        store.validRevision = savedRevision;
        await this.write(store, snapshot);
        if (this.fault.message) this.fault.clear("The show's state is being stored again.");
      })
      .catch((error) => {
        if (!this.fault.message)
          this.fault.raise(
            `Cannot store the show's state in ${this.store.stateFile} (${messageOf(error)}). It plays on, but will not resume after a crash. Make that folder writable.`,
          );
      });
    return this.writing;
  }

  private async write(store: Store, snapshot: Snapshot): Promise<void> {
    store.snapshot = snapshot;
    await store.rangesFile.write(snapshot, !snapshot.head.player);
    const text = stateTextOf({ ...snapshot, head: { ...snapshot.head, rangesRevision: store.rangesFile.revision } });
    if (text !== store.stateText) await writePrivately(store.stateFile, text);
    store.stateText = text;
  }
}
