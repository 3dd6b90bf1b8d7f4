import type { Hertz } from '../../../base/units.ts';
import { accelerationOnly, type Reading } from '../../sample.ts';
import type { Decoder, DecoderSink, Format, Packet, RateChoice } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import { type OscMessage, readOsc, startsLikeOsc } from '../osc/packet.ts';
import { hasSlipPacket, SlipReader } from '../slip.ts';
import { splitCells } from '../text/cells.ts';
import { linesIn } from '../text/lines.ts';
import { WAX3_SIMULATORS } from './wax3-simulator.ts';

// Little-endian, no checksum: 0x12 0x78, u16 device, status, u16 analogue, format, u16 sequence, outstanding, count.
const MAGIC = 0x7812;
const HEADER = 12;
const COUNTS_PER_G = 256;
const PACKED = 0;
const THREE_INT16 = 2;
/** A firmware variant appends gyroscope samples of this size, whose scale is not published. */
const GYRO_SAMPLE = 6;
const TEXT_SAMPLE = /"?\$ADXL"?\s*([,;\t|])/i;

const encodingOf = (bytes: Buffer): number => (bytes[7] >> 4) & 3;
const sampleSize = (bytes: Buffer): number => (encodingOf(bytes) === PACKED ? 4 : 6);
const rateOf = (format: number): Hertz => 3200 / 2 ** (15 - (format & 15));

export const WAX3_RATES: RateChoice = { rates: [7, 8, 9, 10, 11, 12, 13].map(rateOf), factoryRate: 50 };

/** Returns why the bytes are not a WAX3 packet. There is no checksum, so the length is the main check. */
function problemIn(bytes: Buffer): string | undefined {
  if (bytes.length < HEADER || bytes.readUInt16LE(0) !== MAGIC) return 'bytes that are not a WAX3 packet';
  if (encodingOf(bytes) !== PACKED && encodingOf(bytes) !== THREE_INT16) return 'a packet in an unknown encoding';
  const surplus = bytes.length - HEADER - bytes[11] * sampleSize(bytes);
  if (surplus < 0 || surplus % GYRO_SAMPLE !== 0) return 'a packet of the wrong length';
  return undefined;
}

function readingAt(bytes: Buffer, offset: number): Reading {
  const count = (axis: number): number => {
    if (encodingOf(bytes) !== PACKED) return bytes.readInt16LE(offset + 2 * axis);
    // Ten signed bits an axis, then a two-bit exponent that already accounts for the range.
    const word = bytes.readUInt32LE(offset);
    return ((word << (22 - 10 * axis)) >> 22) << (word >>> 30);
  };
  return accelerationOnly(count(0) / COUNTS_PER_G, count(1) / COUNTS_PER_G, count(2) / COUNTS_PER_G);
}

const binaryPacket = (bytes: Buffer): Packet => ({
  sensor: String(bytes.readUInt16LE(2)),
  readings: Array.from({ length: bytes[11] }, (_, i) => readingAt(bytes, HEADER + i * sampleSize(bytes))),
  sequence: bytes.readUInt16LE(8),
  sequenceWrap: 65536,
  clock: { rate: rateOf(bytes[7]) },
  pending: bytes[10],
});

/** `$ADXL,device,1,status,analogue,sequence,format,count,x/y/z,...`, printed as signed 16-bit numbers. */
function textPacket(cells: string[]): Packet | undefined {
  const [device, , , , sequence, format, count] = cells.slice(1, 8).map((cell) => (cell ? Number(cell) : Number.NaN));
  const samples = cells.slice(8).filter(Boolean);
  const isWhole = samples.length === count && samples.every((cell) => /^-?\d{1,5}(\/-?\d{1,5}){2}$/.test(cell));
  if (!isWhole || ![device, sequence, format].every(Number.isInteger)) return undefined;
  const readings = samples.map((cell) => {
    const [x, y, z] = cell.split('/').map((axis) => Number(axis) / COUNTS_PER_G);
    return accelerationOnly(x, y, z);
  });
  const clock = { rate: rateOf(format) };
  return {
    sensor: String(device & 0xffff),
    readings,
    sequence: sequence & 0xffff,
    sequenceWrap: 65536,
    clock,
    pending: 0,
  };
}

/** The packets in the OSC that a receiver, WaxGui (`/wax`) or waxrec (`/wax/<id>`) sends. Other messages are left out. */
export function waxOscPackets(messages: readonly OscMessage[], { rate }: DecodeOptions): Packet[] {
  const packets: Packet[] = [];
  for (const { address, args } of messages) {
    const id = /^\/wax\/(\d+)$/.exec(address)?.[1];
    if (id === undefined && address !== '/wax') continue;
    const numbers = (id === undefined ? args : [Number(id), args[3], ...args]).slice(0, 5);
    if (numbers.length < 5 || !numbers.every(Number.isFinite)) continue;
    const [device, index, x, y, z] = numbers as number[];
    const [sensor, sequence, last] = [String(device), index & 0xffff, packets.at(-1)];
    const reading = accelerationOnly(x, y, z);
    const clock = rate ? { rate } : WAX3_RATES;
    if (last?.sensor === sensor && sequence === ((last.sequence + last.readings.length) & 0xffff))
      last.readings.push(reading);
    else packets.push({ sensor, readings: [reading], sequence, sequenceWrap: 65536, clock, pending: 0 });
  }
  return packets;
}

function decoder(sink: DecoderSink, options: DecodeOptions): Decoder {
  const pass = (packet: Packet): void => void (packet.readings.length > 0 && sink.packet(packet));
  return new SlipReader({
    opens: (first, second) => first + 256 * second === MAGIC || startsLikeOsc(first, second),
    broken: (reason) => sink.skip(reason),
    frame(bytes) {
      const reason = problemIn(bytes);
      const packets = reason ? waxOscPackets(readOsc(bytes) ?? [], options) : [binaryPacket(bytes)];
      if (reason && packets.length === 0) sink.skip(reason);
      packets.forEach(pass);
    },
    line(text, number) {
      if (text.startsWith('ERROR:')) sink.note(`the receiver answered "${text.slice(0, 60)}". Check "init".`);
      const match = TEXT_SAMPLE.exec(text);
      if (!match) return;
      const packet = textPacket(splitCells(text.slice(match.index), match[1]));
      if (packet) pass(packet);
      else sink.skip(`line ${number} is not a whole $ADXL line`);
    },
  });
}

export const wax3: Format = {
  description: 'WAX3 receiver: binary, text or OSC',
  detect: (head) =>
    hasSlipPacket(head, (bytes) => !problemIn(bytes) || waxOscPackets(readOsc(bytes) ?? [], {}).length > 0) ||
    linesIn(head).some((line) => TEXT_SAMPLE.test(line)),
  decoder,
  greeting: () => '\r\nMODE=1\r\n',
  simulators: WAX3_SIMULATORS,
};
