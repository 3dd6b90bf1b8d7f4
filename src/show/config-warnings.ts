import type { Log } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import type { Engine, EngineListener } from '../engine/engine.ts';
import { clashesIn } from '../features/core/clashes.ts';
import type { Layout } from '../features/core/layout.ts';

/** How long after the first sample or a reload all dancers should have joined. A mapping that matches nothing is then reported. */
const SETTLING_TIME: Seconds = 5;
const MAX_REPORTED = 256;

/** Warns of config problems that appear only once the dancers are known: clashing names, and paths that match nothing. */
export class ConfigWarnings implements EngineListener {
  private time: Seconds = 0;
  private dueAt: Seconds = SETTLING_TIME;
  private readonly reported = new Set<string>();

  constructor(
    private readonly engine: Engine,
    private readonly log: Log,
  ) {}

  reconfigured(): void {
    this.dueAt = this.time + SETTLING_TIME;
  }

  layout(layout: Layout): void {
    for (const clash of clashesIn(layout))
      if (this.reported.size < MAX_REPORTED && !this.reported.has(clash) && this.reported.add(clash))
        this.log.warn(clash);
  }

  tick(time: Seconds): void {
    this.time = time;
    if (time < this.dueAt) return;
    this.dueAt = Infinity;
    const cast = this.engine.layout.dancers.map(({ segment }) => segment);
    const present = cast.slice(0, 10).join(', ') + (cast.length > 10 ? ` and ${cast.length - 10} more` : '');
    const hint =
      cast.length > 0
        ? `The dancers are: ${present}. Check the name, and that the sensor is on.`
        : 'No dancer has been heard. Check that the sensors are on.';
    for (const glob of this.engine.mapper.unmatched().filter((each) => !each.startsWith('/input/')))
      this.log.warn(`No feature matches ${glob} so far. ${hint}`);
  }
}
