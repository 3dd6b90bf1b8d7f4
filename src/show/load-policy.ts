import { performance } from 'node:perf_hooks';
import {
  ENGINE_LOAD,
  isCrowd,
  isEngineOverloaded,
  joinDelayFor,
  keepsCostlyFeatures,
  type SensorPriority,
} from '../base/load-policy.ts';
import type { Log } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import type { DancerFilter, WorkLimits } from '../features/core/work-limits.ts';

/** Measures how busy the live thread is, and passes the decisions of base/load-policy.ts to the engine. */
export class LoadPolicy implements WorkLimits {
  dancerFilter: DancerFilter | undefined;
  private lastReview = performance.eventLoopUtilization();

  constructor(
    private readonly isPerformer: (sensor: string) => boolean,
    private readonly log: Log,
  ) {}

  joinDelay(sensor: string, dancers: number): Seconds {
    return joinDelayFor(this.priorityOf(sensor), dancers);
  }

  /**
   * Turns off lag and tempo for a large audience if the thread is overloaded. They stay off until the audience shrinks.
   * @param utilization The fraction of the time since the last review in which the thread was busy.
   */
  review(
    sensors: readonly { id: string }[],
    utilization = performance.eventLoopUtilization(this.lastReview).utilization,
  ): void {
    this.lastReview = performance.eventLoopUtilization();
    const audience = sensors.filter(({ id }) => !this.isPerformer(id)).length;
    if (!isCrowd(audience)) this.dancerFilter = undefined;
    else if (!this.dancerFilter && isEngineOverloaded(utilization, audience < sensors.length)) {
      this.dancerFilter = (dancer) =>
        dancer.sensors.some(({ id, index }) => keepsCostlyFeatures(this.priorityOf(id), index));
      this.log.warn(
        `${audience} phones are more than this computer can compare without delaying hits. Lag, groups and tempo ` +
          `continue only for the first ${ENGINE_LOAD.alwaysComparedSensors} sensors, for those listed under "dancers", ` +
          'and for those that are not phones. To compare more, lower "features.rate".',
      );
    }
  }

  private priorityOf(sensor: string): SensorPriority {
    return this.isPerformer(sensor) ? 'performer' : 'audience';
  }
}
