import type { Seconds } from '../../base/units.ts';
import type { ReceivedPacket } from './sequencer.ts';

const CONFIRMING_PACKETS = 3;
/** How much slower than nominal the device's clock may run. */
const MAX_SLOWNESS = 0.02;

/**
 * Detects lost packets of a device with no counter. A delayed packet is followed by punctual ones, but after a loss all
 * packets stay late by the same amount. So late packets are buffered briefly, and then renumbered to skip the loss.
 */
export class LossFinder {
  private lost = 0;
  /** The smallest recent difference between arrival time and counted time. */
  private floor: Seconds = Infinity;
  private readonly late: { received: ReceivedPacket; excess: Seconds }[] = [];

  constructor(private readonly emit: (received: ReceivedPacket) => void) {}

  push(received: ReceivedPacket): void {
    const { packet, arrival } = received;
    if (arrival === undefined || !('rate' in packet.clock)) return void this.emit(received);
    const { late } = this;
    const interval = packet.readings.length / packet.clock.rate;
    const offset = arrival - (packet.sequence + this.lost) / packet.clock.rate;
    this.floor = Math.min(this.floor + MAX_SLOWNESS * interval, offset);
    const excess = offset - this.floor;
    late.push({ received, excess });
    if (excess > 0.6 * interval) {
      const recent = late.slice(-CONFIRMING_PACKETS).map((entry) => entry.excess);
      if (recent.length < CONFIRMING_PACKETS || (recent[0] - excess > 0.5 * interval && late.length < 1000)) return;
      const least = Math.min(...recent);
      while (late[0].excess < least - 0.5 * interval) this.release(1);
      this.lost += packet.readings.length * Math.round(least / interval);
    }
    this.release(late.length);
  }

  end(): void {
    this.release(this.late.length);
  }

  private release(count: number): void {
    for (const { received } of this.late.splice(0, count))
      this.emit({ ...received, packet: { ...received.packet, sequence: received.packet.sequence + this.lost } });
  }
}
