import { SILENT } from '../../problem.ts';
import type { Seconds } from '../../units.ts';
import { readTake } from '../files/take.ts';
import type { Sample } from '../sample.ts';
import type { ReplayConfig } from '../schema.ts';
import type { SensorCounts, Tally } from '../tally.ts';
import { Player } from './player.ts';
import type { SourceHost, SourceStatus } from './source.ts';

/** Each pass of a loop starts on a multiple of this, so that it meets the frame grid as the first did. */
const LOOP_GRID: Seconds = 0.1;
/** A pause in which no sensor sends is closed up, to just long enough for all of them to go offline. */
const LONG_PAUSE: Seconds = 10;
const CLOSED_PAUSE: Seconds = 1.5;

export class Replay extends Player {
  /** The files of the pass that is being read. */
  private files: { tally: Tally; ids: ReadonlyMap<string, string> }[] = [];

  constructor(
    name: string,
    private readonly config: ReplayConfig,
    host: SourceHost,
  ) {
    super(name, config.speed, host);
  }

  override status(): SourceStatus {
    return { ...super.status(), skipped: this.files.reduce((sum, { tally }) => sum + tally.skipped, 0) };
  }

  countsOf(sensor: string): SensorCounts | undefined {
    for (const { tally, ids } of this.files)
      for (const [own, id] of ids) if (id === sensor) return tally.sensors.get(own);
    return undefined;
  }

  protected async *batches(): AsyncIterable<Sample[]> {
    const { files, loop } = this.config;
    let start: Seconds = 0;
    let log = this.host.log;
    do {
      this.files = [];
      const take = readTake(files, {
        ...this.config,
        log,
        onFile: (tally, ids) => this.files.push({ tally, ids }),
      });
      const begun = new Set<string>();
      let end = start;
      for await (const batch of take) {
        for (const sample of batch) {
          const pause = start + sample.time - end;
          if (pause > LONG_PAUSE) start -= Math.floor(pause - CLOSED_PAUSE);
          sample.time += start;
          // Joined up, the seam would be a jolt that every dancer makes at once: a false hit and a false lag.
          if (!begun.has(sample.sensor)) sample.cut = true;
          begun.add(sample.sensor);
          end = sample.time;
        }
        yield batch;
      }
      log = SILENT;
      start = (Math.floor(end / LOOP_GRID + 0.01) + 1) * LOOP_GRID;
    } while (loop);
  }
}
