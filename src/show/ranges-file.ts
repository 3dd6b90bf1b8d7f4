import { readFile } from 'node:fs/promises';
import { writeAtomically } from '../base/atomic-write.ts';
import { codeOf, type Log, writeError } from '../base/problem.ts';
import { isExample } from '../config/examples.ts';
import { revisionOf } from '../config/file.ts';
import { type Learnt, learntSchema, type Snapshot } from './state.ts';

/** Ranges drift all the time, and the show's folder may be synchronised, so their file is written seldom. */
const WRITE_INTERVAL_MS = 30_000;
const FIRST_WRITE_MS = 2000;

/** A copy of a show's learnt and frozen ranges beside its config, so that they travel with its folder. */
export class RangesFile {
  /** The revision of the file as it was last read or written. */
  revision: string | undefined;
  private path: string | undefined;
  private dueAt = performance.now() + FIRST_WRITE_MS;
  private freezes = '';
  private hasWarned = false;

  constructor(
    showFile: string | undefined,
    private readonly log: Log,
  ) {
    if (showFile !== undefined && !isExample(showFile)) this.path = `${showFile}.ranges`;
  }

  /** A file that cannot be read gives a warning, and is never overwritten. */
  async read(): Promise<Learnt | undefined> {
    if (!this.path) return undefined;
    try {
      const text = await readFile(this.path, 'utf8');
      const learnt = learntSchema.parse(JSON.parse(text));
      this.revision = revisionOf(text);
      return learnt;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      this.log.warn(
        `${this.path} is damaged or from a newer Tutti, so its ranges are not used. Delete it to learn them again.`,
      );
      this.path = undefined;
      return undefined;
    }
  }

  /** Writes at once if a range has been frozen or released, or if this is the last chance. Otherwise it waits its turn. */
  async write({ learnt, freezes, hasLearnt }: Snapshot, isLast: boolean): Promise<void> {
    const isDue = isLast || freezes !== this.freezes || performance.now() >= this.dueAt;
    if (!this.path || !isDue || !(hasLearnt || this.revision)) return;
    this.freezes = freezes;
    this.dueAt = performance.now() + WRITE_INTERVAL_MS;
    const revision = revisionOf(learnt);
    if (revision === this.revision) return;
    try {
      await writeAtomically(this.path, learnt);
      this.revision = revision;
    } catch (error) {
      if (!this.hasWarned)
        this.log.warn(`${writeError(this.path, error).message} The learnt ranges are kept on this computer only.`);
      this.hasWarned = true;
    }
  }
}
