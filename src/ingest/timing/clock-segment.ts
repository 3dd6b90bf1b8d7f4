import { clamp, type Seconds } from '../../base/units.ts';
import type { Sample } from '../sample.ts';
import { ClockFit } from './clock-fit.ts';
import type { Burst } from './sequencer.ts';

/** A correction up to this size is spread over the next samples. A larger one is applied at once. */
const MAX_SLEW: Seconds = 0.25;
/** Packets that are all this late, for this long, show that the device paused with its counter. */
const LATE: Seconds = 0.5;
const LATE_FOR: Seconds = 2;

/** A period in which one device's clock ran without a restart, and its mapping to the common clock. */
export class ClockSegment {
  private fit: ClockFit;
  private lateSince: Seconds | undefined;
  private lastDevice: Seconds = -Infinity;
  /** The time of the sensor's latest sample. */
  lastTime: Seconds;

  /**
   * @param bound Whether the common times given to `observe` are an upper bound (`latest`, as arrival times are) or a
   * lower bound (`earliest`).
   */
  constructor(
    private readonly sensor: string,
    private readonly bound: 'latest' | 'earliest',
    private readonly previous?: { drift: number; lastTime: Seconds },
  ) {
    this.fit = new ClockFit(previous?.drift);
    this.lastTime = -Infinity;
  }

  get drift(): number {
    return this.fit.drift;
  }

  observe(device: Seconds, common: Seconds, sampleJitter: Seconds = 0): void {
    if (this.bound === 'earliest') {
      this.fit.observe(device, mirror(device, common));
      return;
    }
    this.fit.observe(device, common, sampleJitter);
    if (common - this.timeAt(device) < LATE) this.lateSince = undefined;
    else this.lateSince ??= common;
    if (this.lateSince === undefined || common - this.lateSince < LATE_FOR) return;
    this.lateSince = undefined;
    this.fit = new ClockFit(this.fit.drift);
    this.fit.observe(device, common);
  }

  timeAt(device: Seconds): Seconds {
    const time = this.fit.hostTime(device);
    return this.bound === 'earliest' ? mirror(device, time) : time;
  }

  /**
   * Appends the readings as timed samples. Times always rise and are never after the arrival, so readings that would
   * break that order are dropped.
   */
  stamp({ readings, first, start, period }: Burst, samples: Sample[], arrival: Seconds = Infinity): void {
    readings.forEach((reading, i) => {
      const device = start + i * period;
      const time = Math.min(slewed(this.timeAt(device), this.lastTime, device - this.lastDevice), arrival);
      if (time <= Math.max(this.lastTime, this.previous?.lastTime ?? -Infinity)) return;
      this.lastDevice = device;
      this.lastTime = time;
      const { values, extras } = reading;
      samples.push({ sensor: this.sensor, time, values, extras, index: first + i, opensPacket: i === 0 });
    });
  }
}

/** Negates the offset between two clocks, so that a fit under the points becomes a fit over them. */
const mirror = (device: Seconds, common: Seconds): Seconds => 2 * device - common;

/**
 * Moves towards the `wanted` time gradually: the result is 0.5 to 1.5 times `step` after `last`, unless the error is
 * large.
 */
export const slewed = (wanted: Seconds, last: Seconds, step: Seconds): Seconds =>
  Math.abs(wanted - last - step) < MAX_SLEW ? clamp(wanted, last + 0.5 * step, last + 1.5 * step) : wanted;
