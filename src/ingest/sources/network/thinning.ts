import { isCrowd, SOURCE_LOAD } from '../../../base/load-policy.ts';

/**
 * When an audience sends more than its thread can read, this keeps only each sender's newest message in a turn of the
 * event loop. Otherwise messages would queue up until all of them were too late to use.
 */
export class Thinning<Sender> {
  private readonly newest = new Map<Sender, () => void>();
  private turnStart: number | undefined;
  private behindMs = 0;
  private skipUntil = -Infinity;

  constructor(private readonly onSkip: () => void) {}

  offer(sender: Sender, senders: number, read: () => void): void {
    // With few senders, a slow turn is a passing stall of the computer, and nothing is skipped.
    const now = isCrowd(senders) ? performance.now() : Infinity;
    if (isCrowd(senders) && this.turnStart === undefined) {
      this.turnStart = now;
      setImmediate(this.endTurn);
    }
    if (now > this.skipUntil) read();
    else if (this.newest.size === this.newest.set(sender, read).size) this.onSkip();
  }

  private readonly endTurn = (): void => {
    for (const read of this.newest.values()) read();
    this.newest.clear();
    const now = performance.now();
    const durationMs = now - (this.turnStart ?? now);
    this.behindMs = durationMs > SOURCE_LOAD.slowTurnMs ? this.behindMs + durationMs : 0;
    if (this.behindMs > SOURCE_LOAD.skipAfterMs) this.skipUntil = now + SOURCE_LOAD.skipForMs;
    this.turnStart = undefined;
  };
}
