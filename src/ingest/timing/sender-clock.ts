import { clamp, type Seconds } from '../../base/units.ts';
import { ClockSegment, slewed } from './clock-segment.ts';

/** A sender's clock that jumps this far relative to the host's has restarted. */
const RESTART: Seconds = 5;
/** Once the fit has settled, a small correction changes the sender's pace by only this share, so that rhythm stays even. */
const GENTLE_SLEW = 0.003;
const SMALL_CORRECTION: Seconds = 0.01;
const SETTLED_AFTER: Seconds = 2;

/** Maps the clock of a sender that stamps its own samples, perhaps for many sensors, onto the host's. */
export class SenderClock {
  segment = new ClockSegment('', 'latest');
  private origin: Seconds | undefined;
  private readonly latest = { time: 0, arrival: 0 };
  private mapped: { device: Seconds; host: Seconds } | undefined;

  /** Returns the sender's time relative to the start of the current segment. */
  deviceTime(time: Seconds): Seconds {
    this.origin ??= time;
    return time - this.origin;
  }

  /** Records that the sender's clock read `time` no later than `arrival`. */
  observe(time: Seconds, arrival: Seconds): void {
    const { latest } = this;
    const step = time - latest.time;
    const waited = arrival - latest.arrival;
    // A small step back is a reordering, unless there was a pause in which the device could have been switched off.
    const restarts = step > waited + RESTART || step < (waited > 1 ? -0.001 : -RESTART) || waited > step + 4 * RESTART;
    if (this.origin !== undefined && restarts) {
      this.segment = new ClockSegment('', 'latest');
      this.origin = undefined;
      this.mapped = undefined;
    }
    if (this.origin === undefined || step > 0) {
      latest.time = time;
      latest.arrival = arrival;
    }
    this.segment.observe(this.deviceTime(time), arrival);
  }

  /** Corrections are spread out, so that the samples stay in order and evenly spaced. */
  hostTime(time: Seconds): Seconds {
    const { mapped, segment } = this;
    const device = this.deviceTime(time);
    if (mapped && device <= mapped.device) return mapped.host - (mapped.device - device) * (1 + segment.drift);
    const host = mapped ? this.corrected(device, mapped) : segment.timeAt(device);
    this.mapped ??= { device, host };
    this.mapped.device = device;
    this.mapped.host = host;
    return host;
  }

  private corrected(device: Seconds, last: { device: Seconds; host: Seconds }): Seconds {
    const wanted = this.segment.timeAt(device);
    const step = device - last.device;
    const steady = last.host + step * (1 + this.segment.drift);
    const isGentle = device > SETTLED_AFTER && Math.abs(wanted - steady) < SMALL_CORRECTION;
    return isGentle
      ? clamp(wanted, steady - GENTLE_SLEW * step, steady + GENTLE_SLEW * step)
      : slewed(wanted, last.host, step);
  }
}
