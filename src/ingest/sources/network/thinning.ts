import { isCrowd, SOURCE_LOAD } from '../../../base/load-policy.ts';

/**
 * When a crowd sends more than its thread can read, only each sender's newest message of a turn is. Otherwise they would
 * queue up until all came too late to use.
 */
export class Thinning<Sender> {
  private readonly newest = new Map<Sender, () => void>();
  private turnBegan: number | undefined;
  private behindMs = 0;
  private thinUntil = -Infinity;

  constructor(private readonly onThin: () => void) {}

  offer(sender: Sender, senders: number, read: () => void): void {
    // With few senders, a slow turn is the computer's hiccup and soon over.
    const now = isCrowd(senders) ? performance.now() : Infinity;
    if (isCrowd(senders) && this.turnBegan === undefined) {
      this.turnBegan = now;
      setImmediate(this.endTurn);
    }
    if (now > this.thinUntil) read();
    else if (this.newest.size === this.newest.set(sender, read).size) this.onThin();
  }

  private readonly endTurn = (): void => {
    for (const read of this.newest.values()) read();
    this.newest.clear();
    const now = performance.now();
    const length = now - (this.turnBegan ?? now);
    this.behindMs = length > SOURCE_LOAD.slowTurnMs ? this.behindMs + length : 0;
    if (this.behindMs > SOURCE_LOAD.skipAfterMs) this.thinUntil = now + SOURCE_LOAD.skipForMs;
    this.turnBegan = undefined;
  };
}
