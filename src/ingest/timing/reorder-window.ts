import type { Seconds } from '../../base/units.ts';

/** Timestamps closer than this belong to the same sample. */
const SAME: Seconds = 1e-5;
const MAX_STAMPS = 4096;

/**
 * Remembers a sender's recent timestamps, to tell a sample that was overtaken on the network from a repeated one. A
 * source with a buffer can still play the first kind in its proper place.
 */
export class ReorderWindow {
  /** In ascending order. */
  private readonly stamps: Seconds[] = [];

  /** @param onSettled Receives each timestamp, in order, once nothing can arrive in time to precede it. */
  constructor(
    private readonly length: Seconds,
    private readonly onSettled: (stamp: Seconds) => void,
  ) {}

  /** Adds a timestamp. Returns true if it is new, and earlier than one that came before it. */
  isOvertaken(stamp: Seconds): boolean {
    const { stamps, length } = this;
    const newest = stamps.at(-1) ?? -Infinity;
    // A timestamp far in the past means that the sender has restarted.
    if (stamp < newest - length - 1) this.settleBefore(Infinity);
    else if (stamp < newest - length) return false;
    let at = stamps.length;
    while (at > 0 && stamps[at - 1] > stamp - SAME) at--;
    if (stamps[at] < stamp + SAME) return false;
    const isOvertaken = at < stamps.length;
    stamps.splice(at, 0, stamp);
    this.settleBefore(stamp - length);
    return isOvertaken;
  }

  private settleBefore(limit: Seconds): void {
    const { stamps } = this;
    while (stamps[0] < limit || stamps.length > MAX_STAMPS) this.onSettled(stamps.shift() as Seconds);
  }
}
