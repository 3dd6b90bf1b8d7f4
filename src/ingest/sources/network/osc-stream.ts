import type { Framing } from '../../../net/schema.ts';
import { startsLikeOsc } from '../../formats/osc/packet.ts';
import { encodeSlip, SlipReader } from '../../formats/slip.ts';

/** The size of the largest UDP datagram. */
const MAX_PACKET_BYTES = 65_536;
const LENGTH_BYTES = 4;

/** Wraps a packet for sending over TCP. */
export function framed(packet: Buffer, framing: Framing = 'slip'): Uint8Array {
  if (framing === 'slip') return encodeSlip(packet);
  const bytes = Buffer.allocUnsafe(LENGTH_BYTES + packet.length);
  bytes.writeUInt32BE(packet.length);
  bytes.set(packet, LENGTH_BYTES);
  return bytes;
}

/** Splits a TCP stream into OSC packets. Its chunks may end anywhere. */
export class OscStream {
  private slip: SlipReader | undefined;
  private unread: Buffer = Buffer.alloc(0);
  private isOutOfSync = false;

  /** @param framing If not given, it is detected from the first byte: a length begins with 0, and SLIP never does. */
  constructor(
    private framing: Framing | undefined,
    private readonly packet: (bytes: Buffer) => void,
    private readonly broken: (reason: string) => void,
  ) {}

  write(chunk: Buffer): void {
    const { packet: frame, broken } = this;
    this.framing ??= chunk[0] === 0 ? 'length' : 'slip';
    if (this.framing === 'length') this.split(this.unread.length > 0 ? Buffer.concat([this.unread, chunk]) : chunk);
    else {
      this.slip ??= new SlipReader(
        { opens: startsLikeOsc, frame, broken, line: () => broken('text that is not OSC') },
        MAX_PACKET_BYTES,
      );
      this.slip.write(chunk);
    }
  }

  end(): void {
    this.slip?.end();
    if (this.unread.length > 0 && !this.isOutOfSync) this.broken('a packet cut off by the end of its connection');
  }

  /** After corrupt data, it resumes at the next bytes that look like a length followed by the start of a packet. */
  private split(bytes: Buffer): void {
    let at = 0;
    while (at + LENGTH_BYTES + 2 <= bytes.length) {
      const [size, start] = [bytes.readUInt32BE(at), at + LENGTH_BYTES];
      const isPacket =
        size > 0 && size <= MAX_PACKET_BYTES && size % 4 === 0 && startsLikeOsc(bytes[start], bytes[start + 1]);
      if (!isPacket && !this.isOutOfSync) this.broken('bytes that are not a length and a packet');
      this.isOutOfSync = !isPacket;
      if (isPacket && start + size > bytes.length) break;
      if (isPacket) this.packet(bytes.subarray(start, start + size));
      at = isPacket ? start + size : at + 1;
    }
    this.unread = bytes.subarray(at);
  }
}
