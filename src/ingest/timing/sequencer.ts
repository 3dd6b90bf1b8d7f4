import type { Seconds } from '../../base/units.ts';
import type { Packet } from '../formats/format.ts';
import type { Reading } from '../sample.ts';
import type { SensorCounts } from '../tally.ts';

/** New readings of one sensor, on its own clock with the wraps removed. */
export interface Burst {
  readings: Reading[];
  /** The device's count at the first of them. */
  first: number;
  /** The device time of the first reading, from the start of the clock segment. */
  start: Seconds;
  period: Seconds;
  /** Device time of the last reading that the device had taken when it sent these. */
  newest: Seconds;
  /**
   * How long after `newest` the packet may have been sent: a device that sends on a timer does not wait for a reading.
   */
  sampleJitter: Seconds;
  /** The device's clock has restarted, so earlier times do not apply to these readings. */
  startsSegment: boolean;
  receipt: PacketArrival;
}

/** When a packet came in. */
export interface PacketArrival {
  /** By the host's clock, where that is known. */
  arrival: Seconds | undefined;
  /** The arrival time comes from a log, whose wall clock may have been changed. */
  isLogged: boolean;
  /** The time that the stream's other sensors had reached by then. */
  streamTime: Seconds;
}

/**
 * A packet up to this far back is a repeat, and one up to this far ahead follows a loss. Beyond that, the device has
 * restarted.
 */
const MAX_REPEAT: Seconds = 2;
const MAX_LOSS: Seconds = 120;
/** After this long without a packet, a device may have slept and woken. */
const SILENCE: Seconds = 1;
/** How much further a device's clock may move between two packets than the host's, when the first came late. */
const JITTER: Seconds = 0.25;

export interface ReceivedPacket extends PacketArrival {
  packet: Packet;
}

/** Returns the smallest equivalent step of a counter that wraps. */
export const unwrap = (step: number, wrap: number): number => step - wrap * Math.round(step / wrap);

const rateOf = ({ clock }: Packet): number | undefined => ('rate' in clock ? clock.rate : undefined);

/** How far the device's clock moved between the first readings of two packets. NaN if its rate has changed. */
function elapsed(from: Packet, to: Packet): Seconds {
  if ('time' in from.clock && 'time' in to.clock) return unwrap(to.clock.time - from.clock.time, to.clock.wrap);
  const rate = rateOf(to);
  return rate && rate === rateOf(from) ? unwrap(to.sequence - from.sequence, to.sequenceWrap) / rate : Number.NaN;
}

/** How many readings are missing between two packets; negative where they overlap. */
const missing = (from: Packet, to: Packet): number =>
  unwrap(to.sequence - from.sequence, to.sequenceWrap) - from.readings.length;

/**
 * Orders one sensor's packets: it drops repeated readings, counts lost ones, unwraps the counter and detects restarts.
 * These formats have no checksum, so an unexplained jump is held until the next packet confirms it.
 */
export class Sequencer {
  private last: ReceivedPacket | undefined;
  private lastStart: Seconds = 0;
  private held: ReceivedPacket | undefined;
  /** The time between readings: the nominal one, or the last measured on a device with timestamps. */
  private period: Seconds = 0;

  constructor(
    private readonly counts: SensorCounts,
    private readonly emit: (burst: Burst) => void,
    private readonly skip: (reason: string) => void,
  ) {}

  push(next: ReceivedPacket): void {
    const { packet, arrival } = next;
    if (this.held) this.settle(this.held, packet);
    const { last } = this;
    if (!last) {
      this.accept(next, undefined);
      return;
    }

    const step = elapsed(last.packet, packet);
    const waited = arrival !== undefined && last.arrival !== undefined ? arrival - last.arrival : undefined;
    const resends = step === 0 && packet.sequence !== 0;
    const losesLittle = next.isLogged && step > 0 && step < SILENCE && packet.sequence !== 0;
    if (this.follows(last.packet, packet) || resends || (losesLittle && this.agrees(last.packet, packet))) {
      this.accept(next, step);
      return;
    }
    if (waited !== undefined && waited > SILENCE) {
      const isLoss = step > 0 && Math.abs(step - waited) < SILENCE + 0.02 * waited;
      this.accept(next, isLoss ? step : undefined);
      return;
    }
    if (step <= 0 && step > -MAX_REPEAT) this.counts.duplicates += this.extend(next, step);
    else if (step > 0 && waited !== undefined && step < waited + JITTER) this.accept(next, step);
    else this.held = next;
  }

  /** Whether the packet continues exactly where this sensor's last one ended. */
  expects(packet: Packet): boolean {
    return this.last !== undefined && missing(this.last.packet, packet) === 0;
  }

  /**
   * At the end of the stream nothing can confirm a held packet, so it is accepted if its counter and time agree on a
   * loss.
   */
  end(): void {
    const { held, last } = this;
    this.held = undefined;
    if (!held || !last) return;
    const step = elapsed(last.packet, held.packet);
    if (step > 0 && step < MAX_REPEAT && this.agrees(last.packet, held.packet)) this.accept(held, step);
    else this.skip('a last packet whose counter fits nothing before it');
  }

  /** Whether `to` overlaps or touches the end of `from`, by counter and by clock. */
  private follows(from: Packet, to: Packet): boolean {
    return elapsed(from, to) > 0 && missing(from, to) <= 0 && this.agrees(from, to);
  }

  /** Whether a stamped packet's time is about where its counter says. */
  private agrees(from: Packet, to: Packet): boolean {
    if (rateOf(to)) return true;
    const readings = missing(from, to) + from.readings.length;
    if (this.period === 0) return elapsed(from, to) <= readings * SILENCE;
    return Math.abs(elapsed(from, to) / this.period - readings) < 0.5 + 0.05 * readings;
  }

  private settle(held: ReceivedPacket, next: Packet): void {
    this.held = undefined;
    const step = this.last ? elapsed(this.last.packet, held.packet) : Number.NaN;
    const direct = this.last ? elapsed(this.last.packet, next) : Number.NaN;
    const onward = elapsed(held.packet, next);
    const isLoss = step > 0 && step < MAX_LOSS;
    const isConfirmed = onward >= 0 && onward < MAX_LOSS && (isLoss || !(direct > 0 && direct < onward));
    if (!isConfirmed) {
      this.skip('a packet with a corrupt counter or time');
      return;
    }
    const tooSoon = held.arrival !== undefined && step > held.arrival - (this.last?.arrival ?? 0) + MAX_REPEAT;
    this.accept(held, isLoss && !tooSoon ? step : undefined);
    // The device may have been set to another rate.
    if (!rateOf(next) && missing(held.packet, next) === 0) this.period = onward;
  }

  /** @param step The device time since the last packet's first reading, or undefined after a restart. */
  private accept(next: ReceivedPacket, step: Seconds | undefined): void {
    if (step !== undefined) {
      this.counts.duplicates += this.extend(next, step);
      return;
    }
    this.period = 1 / (rateOf(next.packet) ?? Infinity);
    this.send(next, 0, 0, true);
  }

  /**
   * Emits the new readings, and returns the number of repeated ones. A resent packet may be longer than the original.
   */
  private extend(next: ReceivedPacket, step: Seconds): number {
    const { packet } = next;
    const previous = (this.last as ReceivedPacket).packet;
    const gap = missing(previous, packet);
    const repeated = rateOf(packet) ? Math.max(0, -gap) : step > 0 ? 0 : Infinity;
    if (repeated >= packet.readings.length) return packet.readings.length;
    if (this.agrees(previous, packet)) {
      this.counts.lost += Math.max(0, gap);
      if (!rateOf(packet) && gap === 0) this.period = step / previous.readings.length;
    }
    this.send(next, this.lastStart + step, repeated, false);
    return repeated;
  }

  private send(next: ReceivedPacket, start: Seconds, repeated: number, startsSegment: boolean): void {
    const { readings, pending } = next.packet;
    const { period } = this;
    this.last = next;
    this.lastStart = start;
    this.emit({
      readings: readings.slice(repeated),
      first: next.packet.sequence + repeated,
      start: start + repeated * period,
      period,
      newest: start + (readings.length - 1 + pending) * period,
      sampleJitter: rateOf(next.packet) ? period : 0,
      startsSegment,
      receipt: next,
    });
  }
}
