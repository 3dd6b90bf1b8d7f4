import { formatDuration } from '../base/format.ts';
import type { Seconds } from '../base/units.ts';
import { WIPE } from './terminal.ts';

/** Short work shows none. */
const AFTER_MS = 500;
const EVERY_MS = 200;

/** Says how far an analysis has got: on the terminal, or as a share to a parent process that sets TUTTI_PROGRESS. */
export class Progress {
  private due = performance.now() + AFTER_MS;

  readonly reading = (time: Seconds): void => this.show(`Reading: ${formatDuration(time)}`, 0);

  analysing(time: Seconds, duration: Seconds): void {
    const share = time / duration || 0;
    this.show(`Analysing: ${Math.floor(100 * share)}%, ${formatDuration(time)} of ${formatDuration(duration)}`, share);
  }

  end(): void {
    process.stderr.write(WIPE);
  }

  private show(text: string, share: number): void {
    if (performance.now() < this.due) return;
    this.due = performance.now() + EVERY_MS;
    if (process.env.TUTTI_PROGRESS) process.send?.(share);
    // The cursor goes back to the start, where an error would overwrite the line.
    else process.stderr.write(`${WIPE}${text}\r`);
  }
}
