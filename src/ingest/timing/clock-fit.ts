import type { Seconds } from '../../base/units.ts';
import { fitDrift, fitFloor, type Points, removeDrift } from './line-fit.ts';

/** Only the least delayed observation is kept from each interval of this length. */
const BUCKET: Seconds = 0.12;
/**
 * A steady clock is fitted over the first duration. One that changes, as when it warms up, is fitted over as little as
 * the second.
 */
const MEMORY: Seconds = 240;
const LEAST_MEMORY: Seconds = 40;
/**
 * If none of this many least delayed points is in the newest quarter, the clock has changed (a 1 in 1000 chance
 * otherwise).
 */
const LEAST_DELAYED = 24;
/** An observation this much earlier than the fit may be a corrupt packet, so it needs a second one to confirm it. */
const SUSPICIOUSLY_EARLY: Seconds = 0.025;
const CONFIRM_WITHIN: Seconds = 2;
const OBSERVATIONS_TO_TRUST = 16;
/**
 * If the time between two arrivals shrinks by this fraction of the time between their sending, they were queued
 * together.
 */
const QUEUED = 0.85;

/**
 * Maps a device's clock to the host's, from pairs of device time and arrival time.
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
  private sampleJitter: Seconds = 0;

  /** @param drift The drift measured earlier for the same device. */
  constructor(drift = 0) {
    this.drift = drift;
    this.expectedDrift = drift;
  }

  /**
   * Records that the device's clock read `device` no later than the host's read `host`.
   * @param sampleJitter How much older the reading may be even with no transmission delay. For a burst, this is the sample
   * period.
   */
  observe(device: Seconds, host: Seconds, sampleJitter: Seconds = 0): void {
    let offset = host - device;
    this.sampleJitter = sampleJitter;
    if (this.observations >= OBSERVATIONS_TO_TRUST && this.delayOf(device, offset) < -SUSPICIOUSLY_EARLY) {
      const previous = this.suspect;
      this.suspect = { device, offset };
      if (!previous || device - previous.device > CONFIRM_WITHIN) return;
      offset = Math.max(offset, previous.offset + this.drift * (device - previous.device));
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
    // Drops points that were queued until about this arrival. They carry no information, and a backlog of them would
    // tilt the line.
    while (kept > 0 && offset - offsets[kept - 1] < -QUEUED * (device - devices[kept - 1])) kept--;
    devices[kept] = device;
    offsets[kept] = offset;
    if (devices.length > kept + 1) devices.length = offsets.length = kept + 1;
    if (device - devices[0] > MEMORY) this.forget(devices.findIndex((old) => device - old <= MEMORY));
    // The longer the history, the less a point above the line can change the fit, so refits become rarer.
    this.stale ||= delay < 0 || device - this.fittedUpTo >= (device - devices[0]) / 20;
    if (this.observations >= OBSERVATIONS_TO_TRUST && delay < -SUSPICIOUSLY_EARLY) this.fit();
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
    const heights = removeDrift(points, this.drift);
    this.offset = fitFloor(heights, this.sampleJitter);
    if (this.fittedUpTo - device[0] <= LEAST_MEMORY || length <= 4 * LEAST_DELAYED) return;
    for (let i = (3 * length) >> 2; i < length; i++)
      if (offset[i] - this.drift * device[i] <= heights[LEAST_DELAYED]) return;
    this.forget(length >> 2);
  }
}
