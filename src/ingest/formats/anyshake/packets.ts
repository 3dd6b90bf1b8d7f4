import type { Hertz, Milliseconds } from '../../../base/units.ts';
import { accelerationOnly, type Reading } from '../../sample.ts';

export const COUNTS_PER_G = 16384;
const COUNTS_PER_METRE_A_SECOND = 85_899_345_880;
export const V1_LENGTH = 66;
export const V2_LENGTH = 75;
const V3_INTERVALS: Milliseconds[] = [100, 200, 500, 1000];
const V3_RATES: Hertz[] = [10, 20, 50, 100, 200, 250, 500, 1000];
const V3_WIDTHS = [0, 2, 3, 4];

/** One packet of any version. All are little-endian. */
export interface ShakePacket {
  length: number;
  readings: Reading[];
  /** The device's time of the first reading, from version 2 on. */
  time?: Milliseconds;
  /** From version 3 on. */
  rate?: Hertz;
}

export function xor(bytes: Uint8Array, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum ^= bytes[i];
  return sum;
}

/** Five int32 each of Z, E and N. E is the sensor's x, and N its y. */
function fiveReadings(bytes: Buffer, at: number): Reading[] {
  const g = (channel: number, i: number): number => bytes.readInt32LE(at + 20 * channel + 4 * i) / COUNTS_PER_G;
  return [0, 1, 2, 3, 4].map((i) => accelerationOnly(g(1, i), g(2, i), g(0, i)));
}

/** FC 1B, the channels, a checksum for each, and a byte of padding that may hold anything. */
function version1(bytes: Buffer): ShakePacket | 'wait' | 'none' {
  if (bytes.length < V1_LENGTH) return 'wait';
  const isValid = [0, 1, 2].every((channel) => xor(bytes, 2 + 20 * channel, 22 + 20 * channel) === bytes[62 + channel]);
  return isValid ? { length: V1_LENGTH, readings: fiveReadings(bytes, 2) } : 'none';
}

/** FA DE, int64 ms, four bytes of rotating metadata, the channels and one checksum. */
function version2(bytes: Buffer): ShakePacket | 'wait' | 'none' {
  if (bytes.length < V2_LENGTH) return 'wait';
  const time = Number(bytes.readBigInt64LE(2));
  const isValid = xor(bytes, 2, 74) === bytes[74] && time >= 0 && time < 1e14;
  return isValid ? { length: V2_LENGTH, readings: fiveReadings(bytes, 14), time } : 'none';
}

/** 01 FE, int64 ms, u32 layout, four bytes of rotating metadata, the enabled channels, a checksum and EF 10. */
function version3(bytes: Buffer): ShakePacket | 'wait' | 'none' {
  if (bytes.length < 14) return 'wait';
  const time = Number(bytes.readBigInt64LE(2));
  if (time < 0 || time >= 1e14) return 'none';
  const layout = bytes.readUInt32LE(10);
  const rate = V3_RATES[(layout >>> 27) & 7];
  const count = (V3_INTERVALS[layout >>> 30] * rate) / 1000;
  let end = 18;
  const channels = Array.from({ length: 8 }, (_, channel) => {
    const width = V3_WIDTHS[(layout >>> (24 - 2 * channel)) & 3];
    end += width * count;
    return { width, start: end - width * count };
  });
  if (bytes.length < end + 3) return 'wait';
  if (bytes.readUInt16BE(end + 1) !== 0xef10 || xor(bytes, 2, end) !== bytes[end]) return 'none';
  const readings = Array.from({ length: count }, (_, i): Reading => {
    const [vz, vx, vy, z, x, y] = channels.map(({ width, start }) =>
      width ? bytes.readIntLE(start + width * i, width) : Number.NaN,
    );
    // This firmware subtracts a fixed 1 g from Z, which is added back here.
    const reading = accelerationOnly(x / COUNTS_PER_G, y / COUNTS_PER_G, z / COUNTS_PER_G + 1);
    const geophone = Object.entries({ vx, vy, vz }).filter(([, counts]) => !Number.isNaN(counts));
    const inMillimetres = geophone.map(([name, counts]) => [name, (1000 * counts) / COUNTS_PER_METRE_A_SECOND]);
    return geophone.length > 0 ? { ...reading, extras: Object.fromEntries(inMillimetres) } : reading;
  });
  return { length: end + 3, readings, time, rate };
}

const VERSIONS = new Map([
  [0xfc1b, version1],
  [0xfade, version2],
  [0x01fe, version3],
]);

/**
 * Parses the packet at an offset. Header bytes can also occur inside data, so only the checksums prove that one starts
 * here.
 */
export function packetAt(bytes: Buffer, at: number): ShakePacket | 'wait' | 'none' {
  if (at + 2 > bytes.length) return 'wait';
  return VERSIONS.get(bytes.readUInt16BE(at))?.(bytes.subarray(at)) ?? 'none';
}
