import { z } from 'zod';
import { UserError } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import type { Show } from './show.ts';

/** A request that is refused because the show is locked. */
export class Locked extends UserError {}

/** The part of `PerformState` that outlasts a crash. */
export const storedPerformSchema = z.object({
  locked: z.boolean(),
  tablet: z.object({ host: z.string(), port: z.int() }).optional(),
});
type StoredPerformState = z.output<typeof storedPerformSchema>;
export type TabletAddress = NonNullable<StoredPerformState['tablet']>;

/** What the Perform view adds to a running show: the lock, the port for tablets, and the time in the scene. */
export class PerformState {
  isLocked = false;
  /** Where the server also listens for tablets, if it does. */
  tablet: TabletAddress | undefined;
  private sceneBeganAt = performance.now();

  constructor({ engine }: Show) {
    engine.mapper.cues.onChange.add((change) => {
      if (change !== 'hold') this.sceneBeganAt = performance.now();
    });
  }

  get sceneSeconds(): Seconds {
    return Math.floor((performance.now() - this.sceneBeganAt) / 1000);
  }

  get stored(): StoredPerformState {
    return { locked: this.isLocked, tablet: this.tablet };
  }

  restore(stored: StoredPerformState | undefined): void {
    this.isLocked = stored?.locked ?? false;
    this.tablet = stored?.tablet;
  }

  requireUnlocked(): void {
    if (this.isLocked)
      throw new Locked('The show is locked for a performance, so nothing was changed. Unlock it in the Perform view.');
  }
}
