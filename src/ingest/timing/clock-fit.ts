import type { Seconds } from '../../base/units.ts';
import { fitDrift, fitFloor, levelled, type Points } from './line-fit.ts';

/** One observation is kept for each stretch this long: the one that was least delayed. */
const BUCKET: Seconds = 0.12;
/** A steady clock is judged over this long. One that changes, as when it warms up, over less, down to the second. */
const MEMORY: Seconds = 240;
const LEAST_MEMORY: Seconds = 40;
/** If none of this many least delayed points is in the newest quarter, chance is not the reason (1 in 1000). */
const PROMPTEST = 24;
/** An observation this much better than all before it may be a corrupt packet, and waits for a second one. */
const TOO_GOOD: Seconds = 0.025;
const WITNESS_WITHIN: Seconds = 2;
const OBSERVATIONS_TO_TRUST = 16;
/** Two that arrive nearer together than they were sent, by this share, were held up together. */
const HELD_UP = 0.85;

/**
 * Maps a device's clock to the host's, from pairs of the two.
 *
 * A packet can arrive late but never early, so the true relation is a line just under all the pairs. Late arrivals,
 * however late, do not move it.
 */
export class ClockFit {
  /** How much faster the host's clock runs than the device's: 0.01 is one percent. */
  drift: number;
  private offset = 0;
  private readonly expectedDrift: number;
  private readonly points: Points = { device: [], offset: [] };
  private observations = 0;
  private suspect: { device: Seconds; offset: Seconds } | undefined;
  private stale = false;
  private fittedUpTo: Seconds = 0;
  private blur: Seconds = 0;

  /** @param drift What an earlier run of the same device showed. */
  constructor(drift = 0) {
    this.drift = drift;
    this.expectedDrift = drift;
  }

  /**
   * The device's clock showed `device` no later than the host's showed `host`.
   * @param blur How much earlier it may have been even with no delay: the time between readings, for a burst.
   */
  observe(device: Seconds, host: Seconds, blur: Seconds = 0): void {
    let offset = host - device;
    this.blur = blur;
    if (this.observations >= OBSERVATIONS_TO_TRUST && this.delayOf(device, offset) < -TOO_GOOD) {
      const witness = this.suspect;
      this.suspect = { device, offset };
      if (!witness || device - witness.device > WITNESS_WITHIN) return;
      offset = Math.max(offset, witness.offset + this.drift * (device - witness.device));
    }
    this.observations++;
    this.keep(device, offset);
  }

  hostTime(device: Seconds): Seconds {
    if (this.stale) this.fit();
    return device + this.offset + this.drift * device;
  }

  private delayOf(device: Seconds, offset: Seconds): Seconds {
    return offset - this.offset - this.drift * device;
  }

  private keep(device: Seconds, offset: Seconds): void {
    const { device: devices, offset: offsets } = this.points;
    const delay = this.delayOf(device, offset);
    let kept = devices.length;
    if (kept > 0 && Math.floor(device / BUCKET) <= Math.floor(devices[kept - 1] / BUCKET)) {
      if (device < devices[kept - 1] || delay >= this.delayOf(devices[kept - 1], offsets[kept - 1])) return;
      kept--;
    }
    // One that was held up until about when this one came tells nothing, and a whole backlog of such would tilt the line.
    while (kept > 0 && offset - offsets[kept - 1] < -HELD_UP * (device - devices[kept - 1])) kept--;
    devices[kept] = device;
    offsets[kept] = offset;
    if (devices.length > kept + 1) devices.length = offsets.length = kept + 1;
    if (device - devices[0] > MEMORY) this.forget(devices.findIndex((old) => device - old <= MEMORY));
    // The more there is to go on, the less a point above the line can change.
    this.stale ||= delay < 0 || device - this.fittedUpTo >= (device - devices[0]) / 20;
    if (this.observations >= OBSERVATIONS_TO_TRUST && delay < -TOO_GOOD) this.fit();
  }

  private forget(count: number): void {
    this.points.device.splice(0, count);
    this.points.offset.splice(0, count);
  }

  private fit(): void {
    const { points } = this;
    const { device, offset } = points;
    const { length } = device;
    this.stale = false;
    this.fittedUpTo = device[length - 1];
    this.drift = fitDrift(points, this.drift, this.expectedDrift);
    const heights = levelled(points, this.drift);
    this.offset = fitFloor(heights, this.blur);
    if (this.fittedUpTo - device[0] <= LEAST_MEMORY || length <= 4 * PROMPTEST) return;
    for (let i = (3 * length) >> 2; i < length; i++)
      if (offset[i] - this.drift * device[i] <= heights[PROMPTEST]) return;
    this.forget(length >> 2);
  }
}
