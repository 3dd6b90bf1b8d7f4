import { dirname, join } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { type Log, UserError } from '../base/problem.ts';
import { filesIn } from './allowed-paths.ts';
import { createText, replaceText, revisionOf, watchFile } from './file.ts';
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
    "synth": { "type": "midi", "port": false }
  },
  "mappings": []
}
`;

/** The config of a running show: it follows its file, and takes changes from the network. */
export class LiveConfig {
  /** Why the file, as it now is, is not what plays. */
  problem: string | undefined;
  /** Checks what only the show can, and puts the config into effect. */
  apply: (loaded: ValidatedConfig) => Promise<void> = async () => {};
  /** Of the file's text as last read or written, valid or not. */
  savedRevision: string;
  /** Where its paths start from: that of its first file, or else the working folder. */
  readonly folder: string;
  private trusted: string[];
  private queue: Promise<unknown> = Promise.resolve();
  private stopWatching: (() => void) | undefined;

  private constructor(
    public loaded: ValidatedConfig,
    public file: string | undefined,
    private readonly log: Log,
  ) {
    this.folder = dirname(file ?? UNSAVED);
    this.savedRevision = loaded.revision;
    this.trusted = filesIn(loaded.config);
  }

  static open(text: string, file: string | undefined, log: Log): LiveConfig {
    return new LiveConfig(validateSync(text, file ?? UNSAVED, log), file, log);
  }

  get text(): string {
    return this.loaded.text;
  }

  /** Of the text that plays. */
  get revision(): string {
    return this.loaded.revision;
  }

  watch(): void {
    const { file } = this;
    this.stopWatching?.();
    this.stopWatching = file ? watchFile(file, () => this.inTurn(() => this.reload(file))) : undefined;
  }

  close(): void {
    this.stopWatching?.();
  }

  /** Throws what is wrong with a text from the network, short of the files that it names. */
  check(text: string, playing?: ValidatedConfig): Promise<ValidatedConfig> {
    const { folder, trusted } = this;
    return validate(text, this.file ?? join(folder, UNSAVED), undefined, { folder, trusted }, playing);
  }

  /** Puts a text into effect, and leaves the file as it is. */
  put(text: string, ifRevision?: string): Promise<void> {
    return this.inTurn(async () => {
      if (ifRevision !== undefined && ifRevision !== this.revision)
        throw new Conflict('The config has changed meanwhile. Fetch it again, and repeat your change.');
      await this.take(await this.check(text, this.loaded), false);
      await turn();
    });
  }

  /** Writes the text that plays to the file, unless the file is no longer at the revision on which the edits were made. */
  save(ifSavedRevision: string): Promise<void> {
    return this.inTurn(async () => {
      const { file, text, revision } = this;
      if (!file) throw new UserError('This show has no file. Save it under a name first.');
      if (revisionOf(await readConfigText(file)) !== ifSavedRevision || this.problem)
        throw new Conflict(
          `${file} has been changed in an editor meanwhile, and is left as it is. Make your change there.`,
        );
      await replaceText(file, text);
      this.savedRevision = revision;
      this.log.info(`Saved ${file}.`);
    });
  }

  /** Writes the text that plays to a new file in the folder, and follows that from now on. */
  saveAs(file: string): Promise<void> {
    return this.inTurn(async () => {
      await createText(file, this.text);
      this.follow(file);
      this.log.info(`Saved ${file}. To start with it: tutti ${JSON.stringify(file)}`);
    });
  }

  /**
   * Another show of the folder takes over, or a new one. If it cannot, this one plays on.
   * @param onSwitch Called before any other change can be.
   */
  switchTo(file: string | undefined, onSwitch: () => void): Promise<void> {
    return this.inTurn(async () => {
      const text = file === undefined ? BLANK : await readConfigText(file, this.log);
      await this.take(await validate(text, file ?? join(this.folder, UNSAVED), this.log), true);
      this.follow(file);
      onSwitch();
      this.log.info(file === undefined ? 'A new show has begun.' : `Opened ${file}.`);
    });
  }

  private follow(file: string | undefined): void {
    this.file = file;
    this.savedRevision = this.revision;
    this.problem = undefined;
    this.watch();
  }

  private async reload(file: string): Promise<void> {
    if (file !== this.file) return;
    try {
      const text = await readConfigText(file);
      const revision = revisionOf(text);
      if (revision === this.savedRevision && !this.problem) return;
      this.savedRevision = revision;
      await this.take(await validate(text, file, this.log, undefined, this.loaded), true);
      this.problem = undefined;
      this.log.info(`Reloaded ${file}.`);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.problem = error.message;
      this.log.warn(`${error.message}\nThe show goes on as it was.`);
    }
  }

  private async take(loaded: ValidatedConfig, isOwnFile: boolean): Promise<void> {
    // Receiving a config and putting it into effect each take a while, so the show has a turn in between.
    await turn();
    await this.apply(loaded);
    if (isOwnFile) this.trusted = filesIn(loaded.config);
    this.loaded = loaded;
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => {});
    return done;
  }
}
