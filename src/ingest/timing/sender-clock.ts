import type { Seconds } from '../../base/units.ts';
import { Run, slewed } from './run.ts';

/** A sender's clock that moves this far, against the host's, has started afresh. */
const RESTART: Seconds = 5;

/** Maps the clock of a sender that stamps its own samples, perhaps for many sensors, onto the host's. */
export class SenderClock {
  run = new Run('', 'latest');
  private origin: Seconds | undefined;
  private readonly heard = { time: 0, arrival: 0 };
  private mapped: { device: Seconds; host: Seconds } | undefined;

  /** The sender's time as the run counts it. */
  deviceTime(time: Seconds): Seconds {
    this.origin ??= time;
    return time - this.origin;
  }

  /** The sender's clock showed `time` no later than `arrival`. */
  observe(time: Seconds, arrival: Seconds): void {
    const { heard } = this;
    const step = time - heard.time;
    const waited = arrival - heard.arrival;
    // A small step back is a reordering, unless there was a pause in which the device could have been switched off.
    const restarts = step > waited + RESTART || step < (waited > 1 ? -0.001 : -RESTART) || waited > step + 4 * RESTART;
    if (this.origin !== undefined && restarts) {
      this.run = new Run('', 'latest');
      this.origin = undefined;
      this.mapped = undefined;
    }
    if (this.origin === undefined || step > 0) {
      heard.time = time;
      heard.arrival = arrival;
    }
    this.run.observe(this.deviceTime(time), arrival);
  }

  /** Corrections are spread out, so that the samples stay in order and evenly spaced. */
  hostTime(time: Seconds): Seconds {
    const { mapped, run } = this;
    const device = this.deviceTime(time);
    if (mapped && device <= mapped.device) return mapped.host - (mapped.device - device) * (1 + run.drift);
    const host = mapped ? slewed(run.timeAt(device), mapped.host, device - mapped.device) : run.timeAt(device);
    this.mapped ??= { device, host };
    this.mapped.device = device;
    this.mapped.host = host;
    return host;
  }
}
