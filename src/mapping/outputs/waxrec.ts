// The output formats of waxrec, for programs that were written to receive them.
import { encode } from 'node-osc';
import { seedOf } from '../../base/random.ts';
import type { Milliseconds, Seconds } from '../../base/units.ts';
import type { Sample } from '../../ingest/sample.ts';
import { MAX_SENSORS } from '../../ingest/tally.ts';

const COUNTS_PER_G = 256;
const UINT16_RANGE = 65_536;
/** The most samples that a WAX3 packet holds. */
const MAX_SAMPLES = 20;
/** A sensor whose id is not a number gets a generated one, above those that people give their transmitters. */
const FIRST_GENERATED_ID = 10_000;
const NTP_EPOCH: Seconds = 2_208_988_800;

export interface WaxPacket {
  device: number;
  /** Unix time, as is each sample's `time`. */
  arrival: Milliseconds;
  /** Axes are in g. */
  samples: { time: Milliseconds; index: number; axes: number[] }[];
}

/** Groups any sensor's samples into packets. A WAX3's samples keep their original packets, without duplicates. */
export class WaxPackets {
  private readonly devices = new Map<string, { device: number; next: number; packet?: WaxPacket }>();
  private packets: WaxPacket[] = [];

  constructor(
    private readonly now: () => Seconds,
    private readonly send: (packet: WaxPacket) => void,
    private readonly log: (message: string) => void,
  ) {}

  readonly push = (sample: Sample): void => {
    if (Number.isNaN(sample.values[0])) return;
    const state = this.devices.get(sample.sensor) ?? this.add(sample.sensor);
    const index = (sample.index ?? state.next) % UINT16_RANGE;
    if (!state.packet || sample.opensPacket || index !== state.next || state.packet.samples.length >= MAX_SAMPLES) {
      state.packet = { device: state.device, arrival: Date.now(), samples: [] };
      if (this.packets.push(state.packet) === 1) queueMicrotask(this.flush);
    }
    const time = Math.round(state.packet.arrival - 1000 * (this.now() - sample.time));
    state.packet.samples.push({ time, index, axes: sample.values.slice(0, 3).map((value) => value || 0) });
    state.next = (index + 1) % UINT16_RANGE;
  };

  private add(sensor: string): { device: number; next: number; packet?: WaxPacket } {
    const isNumber = /^\d{1,9}$/.test(sensor);
    const state = {
      device: isNumber
        ? Number(sensor)
        : FIRST_GENERATED_ID + ((seedOf(0, sensor) >>> 0) % (UINT16_RANGE - FIRST_GENERATED_ID)),
      next: 0,
    };
    if (this.devices.size >= MAX_SENSORS) this.devices.clear();
    this.devices.set(sensor, state);
    if (!isNumber) this.log(`sends sensor ${sensor} as device ${state.device}.`);
    return state;
  }

  private readonly flush = (): void => {
    const { packets } = this;
    this.packets = [];
    for (const state of this.devices.values()) state.packet = undefined;
    for (const packet of packets) this.send(packet);
  };
}

export const waxJson = ({ device, arrival, samples }: WaxPacket): string =>
  JSON.stringify({
    Type: 'WAX',
    Timestamp: String(arrival),
    DeviceId: String(device),
    SequenceId: String(samples[0].index),
    SampleCount: String(samples.length),
    Samples: samples.map(({ time, index, axes }) => [time, index, ...axes.map((g) => Math.round(g * COUNTS_PER_G))]),
  });

function timeTag(time: Milliseconds): Buffer {
  const tag = Buffer.alloc(8);
  tag.writeUInt32BE((Math.floor(time / 1000) + NTP_EPOCH) % 2 ** 32);
  tag.writeUInt32BE(Math.floor(((time % 1000) / 1000) * 2 ** 32), 4);
  return tag;
}

/** One bundle, stamped with its arrival, with a `/wax/<id>` message for each sample. */
export function waxBundle({ device, arrival, samples }: WaxPacket, hasTimeTags: boolean): Buffer {
  const address = encode({ oscType: 'message', address: `/wax/${device}`, args: [] }).subarray(0, -4);
  const head = Buffer.concat([address, Buffer.from(hasTimeTags ? ',fffit\0\0' : ',fffi\0\0\0')]);
  const messages = samples.map(({ time, index, axes }) => {
    const bytes = Buffer.alloc(4 + head.length + (hasTimeTags ? 24 : 16));
    let at = bytes.writeUInt32BE(bytes.length - 4);
    at += head.copy(bytes, at);
    for (const g of axes) at = bytes.writeFloatBE(g, at);
    at = bytes.writeInt32BE(index, at);
    if (hasTimeTags) timeTag(time).copy(bytes, at);
    return bytes;
  });
  return Buffer.concat([Buffer.from('#bundle\0'), timeTag(arrival), ...messages]);
}
