import { performance } from 'node:perf_hooks';
import { CROWD } from '../base/priority.ts';
import type { Log } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import type { DancerFilter, WorkLimits } from '../features/core/work-limits.ts';

/** So many of a crowd's sensors, the first to come, are always heeded. */
const FRONT_ROW = 64;
/** A change of layout costs more with each dancer, so an audience joins in batches that grow with it. */
const JOIN_DELAY_PER_DANCER: Seconds = 0.002;
/** The share of its time that the live thread may work. Beyond the first, hits wait for frames; beyond the second, they queue up. */
const BUSY = { withStage: 0.25, without: 0.6 };

/** When a crowd is more than the live thread can follow, it gives up the crowd's lag and tempo, which cost the most. */
export class LoadPolicy implements WorkLimits {
  dancerFilter: DancerFilter | undefined;
  private mark = performance.eventLoopUtilization();

  constructor(
    private readonly isOnStage: (sensor: string) => boolean,
    private readonly log: Log,
  ) {}

  joinDelay(sensor: string, dancers: number): Seconds {
    return dancers <= CROWD || this.isOnStage(sensor) ? 0 : dancers * JOIN_DELAY_PER_DANCER;
  }

  /** @param busy The share of the time since the last review in which the thread has worked. */
  review(cast: readonly { id: string }[], busy = performance.eventLoopUtilization(this.mark).utilization): void {
    this.mark = performance.eventLoopUtilization();
    const guests = cast.filter(({ id }) => !this.isOnStage(id)).length;
    if (guests <= CROWD) this.dancerFilter = undefined;
    else if (busy > (guests < cast.length ? BUSY.withStage : BUSY.without) && !this.dancerFilter) {
      this.dancerFilter = ({ sensors }) => sensors.some(({ id, index }) => index < FRONT_ROW || this.isOnStage(id));
      this.log.warn(
        `${guests} phones are more than this computer can compare without delaying hits. Lag, groups and tempo go on for the first ${FRONT_ROW} sensors, ` +
          'and for those that the config places or that are no phones. For more, lower "features.rate".',
      );
    }
  }
}
