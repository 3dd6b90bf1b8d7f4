import type { Log } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import type { Engine, EngineListener } from '../engine/engine.ts';
import { clashesIn } from '../features/core/clashes.ts';
import type { Layout } from '../features/core/layout.ts';

/** By this long after the first sample or a reload, a mapping that matches nothing is worth a warning. */
const CAST_COMPLETE: Seconds = 5;
const MAX_TOLD = 256;

/** Warns of what only the cast can show to be wrong with a config. */
export class ConfigWarnings implements EngineListener {
  private time: Seconds = 0;
  private dueAt: Seconds = CAST_COMPLETE;
  private readonly told = new Set<string>();

  constructor(
    private readonly engine: Engine,
    private readonly log: Log,
  ) {}

  reconfigured(): void {
    this.dueAt = this.time + CAST_COMPLETE;
  }

  layout(layout: Layout): void {
    for (const clash of clashesIn(layout))
      if (this.told.size < MAX_TOLD && !this.told.has(clash) && this.told.add(clash)) this.log.warn(clash);
  }

  tick(time: Seconds): void {
    this.time = time;
    if (time < this.dueAt) return;
    this.dueAt = Infinity;
    const cast = this.engine.layout.dancers.map(({ segment }) => segment);
    const present = cast.slice(0, 10).join(', ') + (cast.length > 10 ? ` and ${cast.length - 10} more` : '');
    const mend =
      cast.length > 0
        ? `The dancers are: ${present}. Check the name, and that the sensor is on.`
        : 'No dancer has been heard. Check that the sensors are on.';
    for (const glob of this.engine.mapper.unmatched().filter((each) => !each.startsWith('/input/')))
      this.log.warn(`No feature matches ${glob} so far. ${mend}`);
  }
}
