import { clamp, type Hertz } from '../../units.ts';
import type { Reading } from '../sample.ts';
import type { Decoder, DecoderSink, Format, Motion, Transmission } from './format.ts';
import { encodeSlip, hasFrame, isText, SlipReader } from './slip.ts';

// Little-endian, no checksum: 0x12 0x78, u16 device, status, u16 analogue, format, u16 sequence, outstanding, count.
const MAGIC = 0x7812;
const HEADER = 12;
const COUNTS_PER_G = 256;
const PACKED = 0;
const THREE_INT16 = 2;
/** A firmware variant appends gyroscope samples of this size, whose scale is not published. */
const GYRO_SAMPLE = 6;

const encodingOf = (frame: Buffer): number => (frame[7] >> 4) & 3;
const sampleSize = (frame: Buffer): number => (encodingOf(frame) === PACKED ? 4 : 6);
const rateOf = (code: number): Hertz => 3200 / 2 ** (15 - code);

/** Why a frame is not a WAX3 packet. With no checksum, the length is the best evidence there is. */
function flaw(frame: Buffer): string | undefined {
  if (frame.length < HEADER || frame.readUInt16LE(0) !== MAGIC) return 'bytes that are not a WAX3 packet';
  if (encodingOf(frame) !== PACKED && encodingOf(frame) !== THREE_INT16) return 'a packet in an unknown encoding';
  const surplus = frame.length - HEADER - frame[11] * sampleSize(frame);
  if (surplus < 0 || surplus % GYRO_SAMPLE !== 0) return 'a packet of the wrong length';
  return undefined;
}

function readingAt(frame: Buffer, offset: number): Reading {
  const values = [0, 0, 0, Number.NaN, Number.NaN, Number.NaN];
  for (let axis = 0; axis < 3; axis++) {
    if (encodingOf(frame) === PACKED) {
      // Ten signed bits an axis, then a two-bit exponent that already accounts for the range.
      const word = frame.readUInt32LE(offset);
      values[axis] = (((word << (22 - 10 * axis)) >> 22) << (word >>> 30)) / COUNTS_PER_G;
    } else values[axis] = frame.readInt16LE(offset + 2 * axis) / COUNTS_PER_G;
  }
  return { values };
}

function decoder(sink: DecoderSink): Decoder {
  return new SlipReader({
    broken: (reason) => sink.skip(reason),
    frame(frame) {
      const reason = flaw(frame);
      if (reason && !isText(frame)) sink.skip(reason);
      if (reason || frame[11] === 0) return;
      sink.packet({
        sensor: String(frame.readUInt16LE(2)),
        readings: Array.from({ length: frame[11] }, (_, i) => readingAt(frame, HEADER + i * sampleSize(frame))),
        sequence: frame.readUInt16LE(8),
        sequenceWrap: 65536,
        clock: { rate: rateOf(frame[7] & 15) },
        pending: frame[10],
      });
    },
  });
}

const RATE_CODE_100_HZ = 10;
const EXPONENT_16_G = 3;

function encode(device: number, sequence: number, samples: number[][]): Uint8Array {
  const frame = Buffer.alloc(HEADER + 4 * samples.length);
  frame.writeUInt16LE(MAGIC, 0);
  frame.writeUInt16LE(device, 2);
  frame[7] = RATE_CODE_100_HZ;
  frame.writeUInt16LE(sequence % 65536, 8);
  frame[11] = samples.length;
  samples.forEach((values, i) => {
    const [x, y, z] = values.map((g) => clamp(Math.round((g * COUNTS_PER_G) / 2 ** EXPONENT_16_G), -512, 511) & 1023);
    frame.writeInt32LE(x | (y << 10) | (z << 20) | (EXPONENT_16_G << 30), HEADER + 4 * i);
  });
  return encodeSlip(frame);
}

/** Nodes 1, 2, ... each on its own clock, up to 1% off, sending every 125 ms plus the firmware's 0-33 ms of jitter. */
function* simulate(motions: Motion[], random: () => number): Iterable<Transmission> {
  const nodes = motions.map((motion, i) => ({
    motion,
    device: i + 1,
    period: (1 + 0.02 * (random() - 0.5)) / rateOf(RATE_CODE_100_HZ),
    firstSequence: Math.floor(random() * 65536),
    sent: 0,
    sendAt: 0.02 + 0.125 * random(),
  }));
  for (;;) {
    const node = nodes.reduce((a, b) => (b.sendAt < a.sendAt ? b : a));
    const count = Math.floor(node.sendAt / node.period) + 1 - node.sent;
    const samples = Array.from({ length: count }, (_, i) => node.motion((node.sent + i) * node.period));
    yield { time: node.sendAt, bytes: encode(node.device, node.firstSequence + node.sent, samples) };
    node.sent += count;
    node.sendAt += 0.125 + 0.033 * random();
  }
}

export const wax3: Format = {
  description: 'WAX3 receiver, binary',
  detect: (head) => hasFrame(head, (frame) => !flaw(frame)),
  decoder,
  greeting: '\r\nMODE=1\r\n',
  simulate,
};
