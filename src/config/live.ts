import { dirname, join, resolve } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { type Log, UserError } from '../base/problem.ts';
import { filesIn } from './allowed-paths.ts';
import { createText, replaceText, revisionOf, watchFile } from './file.ts';
import { KeptEdits } from './kept-edits.ts';
import { readConfigText } from './load.ts';
import { type ValidatedConfig, validate, validateSync } from './validate.ts';

/** The file has changed since the text that would replace it was read. */
export class Conflict extends UserError {}

/** The name of a config that has no file. */
const UNSAVED = 'config';

/** A new show, which can be heard before it has an output of its own. */
const BLANK = `{
  "version": 1,
  "sources": {},
  "outputs": {
    "speakers": { "type": "audio" }
  },
  "mappings": []
}
`;

export const NEW_SHOW_REVISION = revisionOf(BLANK);

export interface SwitchOptions {
  /** Whether the user has chosen to drop the unsaved edits. Otherwise they are kept as a file. */
  discard?: boolean;
  /** The text to play if the file cannot be loaded. */
  fallbackText?: string;
}

/** The config of a running show: it follows its file, and takes changes from the network. */
export class LiveConfig {
  /** Why the file cannot be loaded, if it is broken or missing. */
  problem: string | undefined;
  /** Checks what only the show can, such as the recordings that it would replay. */
  checkFiles: (loaded: ValidatedConfig) => Promise<void> = async () => {};
  /** Puts a config into effect. */
  apply: (loaded: ValidatedConfig, isAnotherShow: boolean) => Promise<void> | void = () => {};
  /** The folder against which paths are resolved: that of the first file, or else the working folder. */
  readonly folder: string;
  readonly keptEdits: KeptEdits;
  /** The file's last valid text. */
  private saved: ValidatedConfig;
  private trusted: string[];
  private queue: Promise<unknown> = Promise.resolve();
  private stopWatching: (() => void) | undefined;

  private constructor(
    public loaded: ValidatedConfig,
    public file: string | undefined,
    private readonly log: Log,
  ) {
    this.folder = dirname(file ?? UNSAVED);
    this.keptEdits = new KeptEdits(this.folder, log);
    this.saved = loaded;
    this.trusted = filesIn(loaded.config);
  }

  static open(text: string, file: string | undefined, log: Log): LiveConfig {
    return new LiveConfig(validateSync(text, file ?? UNSAVED, log), file, log);
  }

  get text(): string {
    return this.loaded.text;
  }

  /** The revision of the text that plays. */
  get revision(): string {
    return this.loaded.revision;
  }

  get savedText(): string {
    return this.saved.text;
  }

  get savedRevision(): string {
    return this.saved.revision;
  }

  get isEdited(): boolean {
    return this.revision !== this.savedRevision;
  }

  watch(): void {
    const { file } = this;
    this.stopWatching?.();
    this.stopWatching = file ? watchFile(file, () => this.inTurn(() => this.reload(file))) : undefined;
  }

  close(): void {
    this.stopWatching?.();
  }

  /** Checks a text from the network, but does not read the files that it names. Throws a `UserError` if it is invalid. */
  check(text: string, playing?: ValidatedConfig): Promise<ValidatedConfig> {
    const { folder, trusted } = this;
    return validate(text, this.file ?? join(folder, UNSAVED), undefined, { folder, trusted }, playing);
  }

  /** Puts a text into effect, and leaves the file as it is. */
  put(text: string, ifRevision?: string): Promise<void> {
    return this.inTurn(async () => {
      if (ifRevision !== undefined && ifRevision !== this.revision)
        throw new Conflict('The config has changed meanwhile. Fetch it again, and repeat your change.');
      await this.take(await this.check(text, this.loaded));
      await turn();
    });
  }

  /** Writes the text that plays to the file, unless the file is no longer at the revision on which the edits were made. */
  save(ifSavedRevision: string): Promise<void> {
    return this.inTurn(async () => {
      const { file, loaded } = this;
      if (!file) throw new UserError('This show has no file. Save it under a name first.');
      if (revisionOf(await readConfigText(file)) !== ifSavedRevision || this.problem)
        throw new Conflict(
          `${file} has been changed in an editor meanwhile, and is left as it is. Make your change there.`,
        );
      await replaceText(file, loaded.text);
      this.saved = loaded;
      this.log.info(`Saved ${file}.`);
    });
  }

  /**
   * Makes the same change in the file and in the text that plays, so that unsaved edits stay unsaved. A file that is
   * broken, or has just been changed in an editor, is left as it is.
   */
  rewrite(change: (text: string) => string): Promise<void> {
    return this.inTurn(async () => {
      const { file, loaded, saved } = this;
      const changed = async (before: ValidatedConfig): Promise<ValidatedConfig> => {
        const text = change(before.text);
        return text === before.text
          ? before
          : validate(text, file ?? join(this.folder, UNSAVED), undefined, undefined, loaded);
      };
      const [playing, stored] = [await changed(loaded), await changed(saved)];
      if (playing !== loaded) await this.checkFiles(playing);
      if (file && stored !== saved && !this.problem && (await readConfigText(file)) === saved.text) {
        await replaceText(file, stored.text);
        this.saved = stored;
      }
      if (playing !== loaded) await this.take(playing);
    });
  }

  /** Writes the text that plays to a new file in the folder, and follows that from now on. */
  saveAs(file: string): Promise<void> {
    return this.inTurn(async () => {
      await createText(file, this.text, this.file);
      this.follow(file);
      this.log.info(`Saved ${file}. To start with it: tutti ${JSON.stringify(file)}`);
    });
  }

  /**
   * Opens another show of the folder, or with no file a new one. If that fails, this one plays on. Opening the show
   * that is playing changes nothing, except that it drops the edits if asked to.
   */
  switchTo(file: string | undefined, { discard = false, fallbackText }: SwitchOptions = {}): Promise<void> {
    return this.inTurn(async () => {
      if (file !== undefined && this.file !== undefined && resolve(file) === resolve(this.file))
        return discard && this.isEdited ? this.take(this.saved) : undefined;
      const open = async (text: string): Promise<void> => {
        const loaded = await validate(text, file ?? join(this.folder, UNSAVED), this.log);
        await this.take(loaded, discard ? undefined : 'another show was opened', true);
        this.trusted = filesIn(loaded.config);
        this.follow(file);
      };
      try {
        await open(file === undefined ? BLANK : await readConfigText(file, this.log));
      } catch (error) {
        if (!(error instanceof UserError) || fallbackText === undefined) throw error;
        await open(fallbackText);
        this.reportProblem(error.message);
      }
      this.log.info(file === undefined ? 'A new show has begun.' : `Opened ${file}.`);
    });
  }

  /** Writes the unsaved edits, if there are any, to a file of their own, and returns its path. */
  async keepEdits(reason: string): Promise<string | undefined> {
    return this.isEdited ? this.keptEdits.keep(this.text, this.file, reason) : undefined;
  }

  /** Notes why the file cannot be loaded. */
  reportProblem(message: string): void {
    if (message !== this.problem) this.log.warn(`${message}\nThe show goes on as it was.`);
    this.problem = message;
  }

  private follow(file: string | undefined): void {
    this.file = file;
    this.saved = this.loaded;
    this.problem = undefined;
    if (file !== undefined) this.keptEdits.opened(file);
    this.watch();
  }

  private async reload(file: string): Promise<void> {
    if (file !== this.file) return;
    try {
      const text = await readConfigText(file);
      if (text !== this.savedText) {
        const loaded = await validate(text, file, this.log, undefined, this.loaded);
        await this.take(loaded, text === this.text ? undefined : 'the file was changed in another program');
        this.trusted = filesIn(loaded.config);
        this.saved = loaded;
        this.log.info(`Reloaded ${file}.`);
      } else if (this.problem) this.log.info(`${file} is as it was again.`);
      this.problem = undefined;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.reportProblem(error.message);
    }
  }

  /** @param whyEditsEnd If given, unsaved edits are first kept as a file, with this as the reason. */
  private async take(loaded: ValidatedConfig, whyEditsEnd?: string, isAnotherShow = false): Promise<void> {
    await this.checkFiles(loaded);
    if (whyEditsEnd) await this.keepEdits(whyEditsEnd);
    // Receiving a config and putting it into effect each take a while, so the show has a turn in between.
    await turn();
    await this.apply(loaded, isAnotherShow);
    this.loaded = loaded;
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => {});
    return done;
  }
}
