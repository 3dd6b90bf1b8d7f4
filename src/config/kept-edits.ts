import { existsSync } from 'node:fs';
import { basename, dirname, parse, resolve } from 'node:path';
import { fileTimestamp } from '../base/format.ts';
import type { Log } from '../base/problem.ts';
import { userDataPath, writePrivately } from '../base/user-data.ts';
import { createText } from './file.ts';

const KEPT_SUFFIX = /\.unsaved-[\d-]+$/;
const MAX_NOTICES = 8;

/** Writes unsaved edits that cannot stay in effect to files of their own, and tells the operator where they are. */
export class KeptEdits {
  private kept: { file: string; notice: string }[] = [];

  constructor(
    private readonly folder: string,
    private readonly log: Log,
  ) {}

  /** A sentence for each file, until that file has been opened or deleted. */
  get notices(): string[] {
    this.kept = this.kept.filter(({ file }) => existsSync(file));
    return this.kept.map(({ notice }) => notice);
  }

  /**
   * Writes a text to a new file in the show's folder, or to the user's data folder if that fails. Returns the file's
   * path. Throws a `UserError` if neither can be written.
   * @param show The file that was being edited, if the show has one.
   * @param reason Why the edits are not in effect, as a clause that follows "because".
   */
  async keep(text: string, show: string | undefined, reason: string): Promise<string> {
    const stem = `${parse(show ?? 'untitled').name.replace(KEPT_SUFFIX, '')}.unsaved-${fileTimestamp()}`;
    const unusedIn = (folder: string): string => {
      let file = resolve(folder, `${stem}.json`);
      for (let n = 2; existsSync(file); n++) file = resolve(folder, `${stem}-${n}.json`);
      return file;
    };
    let file = unusedIn(this.folder);
    await createText(file, text, show).catch(async (error) => {
      file = unusedIn(userDataPath('unsaved'));
      await writePrivately(file, text).catch(() => Promise.reject(error));
    });
    this.announce(file, show, reason);
    return file;
  }

  /** Tells the operator of a file in which edits have been kept. */
  announce(file: string, show: string | undefined, reason: string): void {
    const place =
      dirname(file) === resolve(this.folder)
        ? `${basename(file)}, in the show's folder. Open that show to get them back, or delete it.`
        : `${file}. Move that file to the show's folder and open it to get them back.`;
    const notice = `Unsaved edits${show ? ` to ${basename(show)}` : ''} are not in effect, because ${reason}. They are kept in ${place}`;
    this.kept = [...this.kept.slice(1 - MAX_NOTICES), { file, notice }];
    this.log.warn(notice);
  }

  /** Withdraws the notice about a file that the operator has opened. */
  opened(file: string): void {
    this.kept = this.kept.filter((each) => each.file !== resolve(file));
  }
}
