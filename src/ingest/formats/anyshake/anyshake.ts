import { closest, type Hertz, type Milliseconds } from '../../../base/units.ts';
import type { Decoder, DecoderSink, Format } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import { type Scan, Scanner } from '../scanner.ts';
import { packetAt, type ShakePacket, V1_LENGTH } from './packets.ts';
import { ANYSHAKE_SIMULATORS } from './simulator.ts';

const RATES: Hertz[] = [25, 50, 100, 125, 200, 250, 500, 1000, 1250, 2500, 5000];
const NO_WRAP = 2 ** 50;
/** Version 2 does not state its rate, so it is measured from the spacing of this many packets. */
const RATE_PACKETS = 6;
/** A device time past this is Unix time from a satellite, and not time since it was switched on. */
const SATELLITE_TIME: Milliseconds = 1e12;
const ACCELEROMETER_RANGE = 2;

class AnyShake implements Decoder {
  private readonly scanner: Scanner;
  private sequence = 0;
  private lastTime: Milliseconds | undefined;
  private foundRate: Hertz | undefined;
  private readonly awaitingRate: ShakePacket[] = [];

  constructor(
    private readonly sink: DecoderSink,
    private readonly options: DecodeOptions,
  ) {
    this.scanner = new Scanner({
      scan: (bytes, at) => this.scan(bytes, at),
      skipped: (count) => {
        sink.skip(`${count} bytes that fail the checksum`);
        // Version 1 has no counter, so the sequence must skip the readings of damaged packets.
        if (this.lastTime === undefined) this.sequence += 5 * Math.round(count / V1_LENGTH);
      },
    });
  }

  write(chunk: Uint8Array): void {
    this.scanner.write(chunk);
  }

  end(): void {
    this.scanner.end();
    this.measureVersion2Rate();
  }

  private scan(bytes: Buffer, at: number): Scan {
    const packet = packetAt(bytes, at);
    if (typeof packet === 'string') return packet;
    this.scanner.found();
    const { readings, time } = packet;
    const rate = packet.rate ?? this.foundRate;
    if (readings[0].values.some((g) => Math.abs(g) > ACCELEROMETER_RANGE + 1) || readings[0].values.every(Number.isNaN))
      this.sink.note("the values are not an accelerometer's. Set the device's switch from geophone to accelerometer.");
    if (time === undefined) {
      const clock = this.options.rate ? { rate: this.options.rate } : { rates: RATES };
      this.sink.packet({
        readings,
        sequence: this.sequence,
        sequenceWrap: NO_WRAP,
        uncounted: true,
        clock,
        pending: 0,
      });
      this.sequence += readings.length;
    } else if (rate) this.emit(packet, rate);
    else if (this.awaitingRate.push(packet) === RATE_PACKETS) this.measureVersion2Rate();
    return packet.length;
  }

  private measureVersion2Rate(): void {
    const packets = this.awaitingRate.splice(0);
    const steps = packets.slice(1).map(({ time = 0 }, i) => time - (packets[i].time ?? 0));
    const rising = steps.filter((step) => step > 0).sort((a, b) => a - b);
    const rate = rising.length > 0 ? closest(5000 / rising[(rising.length - 1) >> 1], RATES) : this.options.rate;
    if (!rate) {
      if (packets.length > 0) this.sink.skip('a single packet, which does not state its rate: give --rate');
      return;
    }
    this.foundRate = rate;
    for (const packet of packets) this.emit(packet, rate);
  }

  /** The timestamps are whole milliseconds and have jitter, so they are only used to count packets. */
  private emit({ readings, time = 0 }: ShakePacket, rate: Hertz): void {
    const interval = (1000 * readings.length) / rate;
    this.sequence += readings.length * Math.round((time - (this.lastTime ?? time)) / interval);
    this.lastTime = time;
    const logged = time > SATELLITE_TIME ? (time + interval) / 1000 - 1 / rate : undefined;
    this.sink.packet({ readings, sequence: this.sequence, sequenceWrap: NO_WRAP, clock: { rate }, pending: 0, logged });
  }
}

/** A one-byte checksum can match by chance, so a packet must be at the start or be followed by another. */
function detect(head: Uint8Array): boolean {
  const bytes = Buffer.from(head.buffer, head.byteOffset, head.length);
  for (let at = 0; at < bytes.length; at++) {
    const packet = packetAt(bytes, at);
    if (typeof packet === 'string') continue;
    if (at === 0 || packet.length === V1_LENGTH || typeof packetAt(bytes, at + packet.length) !== 'string') return true;
  }
  return false;
}

export const anyshake: Format = {
  description: 'AnyShake Explorer, versions 1 to 3',
  detect,
  decoder: (sink, options) => new AnyShake(sink, options),
  maxSensors: 1,
  simulators: ANYSHAKE_SIMULATORS,
};
