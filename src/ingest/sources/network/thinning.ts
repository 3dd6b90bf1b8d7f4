import { CROWD } from '../../../base/priority.ts';

/**
 * A turn of the event loop that takes this long means that messages come faster than they are read. A shorter delay
 * mends itself, as it is cheaper to read several of a sender's messages at once.
 */
const SLOW_MS = 300;
/** Slow turns must go on for this long: the backlog after a hitch of the Wi-Fi is soon read. */
const BEHIND_FOR_MS = 1500;
const THIN_FOR_MS = 2000;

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
    const now = senders <= CROWD ? Infinity : performance.now();
    if (senders > CROWD && this.turnBegan === undefined) {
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
    this.behindMs = length > SLOW_MS ? this.behindMs + length : 0;
    if (this.behindMs > BEHIND_FOR_MS) this.thinUntil = now + THIN_FOR_MS;
    this.turnBegan = undefined;
  };
}
