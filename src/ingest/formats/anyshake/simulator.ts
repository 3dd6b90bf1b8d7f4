import { clamp, type Milliseconds } from '../../../base/units.ts';
import type { Simulate } from '../format.ts';
import { COUNTS_PER_G, V1_LENGTH, V2_LENGTH, xor } from './packets.ts';

const int16 = (count: number): number => clamp(count, -32768, 32767);

/** Z, E and N, each with its samples in counts. */
type Channels = number[][];

function withChannels(header: number[], length: number, at: number, width: number, channels: Channels): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.set(header);
  for (const [i, count] of channels.flat().entries()) bytes.writeIntLE(int16(count), at + width * i, width);
  return bytes;
}

function v1(channels: Channels): Buffer {
  const bytes = withChannels([0xfc, 0x1b], V1_LENGTH, 2, 4, channels);
  for (const channel of [0, 1, 2]) bytes[62 + channel] = xor(bytes, 2 + 20 * channel, 22 + 20 * channel);
  return bytes;
}

function v2(channels: Channels, time: Milliseconds): Buffer {
  const bytes = withChannels([0xfa, 0xde], V2_LENGTH, 14, 4, channels);
  bytes.writeBigInt64LE(BigInt(time), 2);
  bytes[74] = xor(bytes, 2, 74);
  return bytes;
}

/** Every 100 ms, at 100 Hz, with channels 4 to 6 as int16. */
const V3_LAYOUT = (3 << 27) | (1 << 18) | (1 << 16) | (1 << 14);

function v3([z, ...level]: Channels, time: Milliseconds): Buffer {
  const end = 18 + 60;
  const bytes = withChannels([0x01, 0xfe], end + 3, 18, 2, [z.map((count) => int16(count) - COUNTS_PER_G), ...level]);
  bytes.writeBigInt64LE(BigInt(time), 2);
  bytes.writeUInt32LE(V3_LAYOUT, 10);
  bytes.set([xor(bytes, 2, end), 0xef, 0x10], end);
  return bytes;
}

const simulatorOf = (length: number, write: typeof v2): Simulate =>
  function* ([motion], random) {
    const uptime = Math.floor(random() * 1e6);
    for (let n = 0; ; n += length) {
      const samples = Array.from({ length }, (_, i) => motion((n + i) / 100));
      const channels = [2, 0, 1].map((axis) => samples.map((values) => Math.round(values[axis] * COUNTS_PER_G)));
      yield { time: (n + length - 1) / 100, bytes: write(channels, uptime + 10 * n) };
    }
  };

export const ANYSHAKE_SIMULATORS = { v3: simulatorOf(10, v3), v2: simulatorOf(5, v2), v1: simulatorOf(5, v1) };
