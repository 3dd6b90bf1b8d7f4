import { formatDuration } from '../base/format.ts';
import { reportProgress } from '../base/process-rpc.ts';
import type { Seconds } from '../base/units.ts';
import { WIPE } from './terminal.ts';

/** Work that ends sooner than this shows no progress. */
const INITIAL_DELAY_MS = 500;
const INTERVAL_MS = 200;

/** Reports an analysis's progress: on the terminal, or from 0 to 1 to a parent process that sets TUTTI_PROGRESS. */
export class Progress {
  private nextReportAt = performance.now() + INITIAL_DELAY_MS;

  readonly reading = (time: Seconds): void => this.show(`Reading: ${formatDuration(time)}`, 0);

  analysing(time: Seconds, duration: Seconds): void {
    const fraction = time / duration || 0;
    this.show(
      `Analysing: ${Math.floor(100 * fraction)}%, ${formatDuration(time)} of ${formatDuration(duration)}`,
      fraction,
    );
  }

  end(): void {
    process.stderr.write(WIPE);
  }

  private show(text: string, fraction: number): void {
    if (performance.now() < this.nextReportAt) return;
    this.nextReportAt = performance.now() + INTERVAL_MS;
    if (process.env.TUTTI_PROGRESS) reportProgress(fraction);
    // The cursor returns to the start of the line, so that an error message overwrites the progress.
    else process.stderr.write(`${WIPE}${text}\r`);
  }
}
