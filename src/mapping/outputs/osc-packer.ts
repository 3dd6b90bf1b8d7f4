import { encode } from 'node-osc';
import { clamp } from '../../units.ts';
import type { Value } from './output.ts';

/** Fits Ethernet's 1500 bytes with room for IPv6 and a tunnel: one lost fragment would lose the whole datagram. */
const MAX_DATAGRAM = 1400;
const FLOAT32_MAX = 3.4e38;
/** `#bundle`, and the time tag that means "now". */
const BUNDLE_HEAD = Buffer.from('#bundle\0\0\0\0\0\0\0\0\x01', 'latin1');

/** The message for one address. node-osc encodes it once, and each new number is written over the last four bytes. */
export class OscMessage {
  private readonly float: Buffer;

  constructor(private readonly address: string) {
    // Left to itself, node-osc sends whole numbers as int32, which strict receivers drop.
    this.float = encode({ oscType: 'message', address, args: [{ type: 'f', value: 0 }] });
  }

  /** Valid until the next call. */
  with(value: Value): Buffer {
    if (typeof value === 'string')
      return encode({ oscType: 'message', address: this.address, args: [{ type: 's', value }] });
    this.float.writeFloatBE(clamp(value, -FLOAT32_MAX, FLOAT32_MAX), this.float.length - 4);
    return this.float;
  }
}

/** Gathers messages into bundles, since sending a datagram costs far more than filling one. */
export class OscPacker {
  private readonly bundle = Buffer.alloc(MAX_DATAGRAM);
  private length = BUNDLE_HEAD.length;
  private count = 0;

  constructor(
    private readonly bundles: boolean,
    private readonly send: (datagram: Buffer, messages: number) => void,
  ) {
    BUNDLE_HEAD.copy(this.bundle);
  }

  add(message: Buffer): void {
    const size = 4 + message.length;
    if (this.length + size > MAX_DATAGRAM) this.flush();
    if (!this.bundles || this.length + size > MAX_DATAGRAM) {
      this.send(Buffer.from(message), 1);
      return;
    }
    this.bundle.writeUInt32BE(message.length, this.length);
    this.bundle.set(message, this.length + 4);
    this.length += size;
    this.count++;
  }

  flush(): void {
    if (this.count === 0) return;
    // A copy, since the socket may hold it for a while. A lone message needs no bundle round it.
    const start = this.count === 1 ? BUNDLE_HEAD.length + 4 : 0;
    this.send(Buffer.from(this.bundle.subarray(start, this.length)), this.count);
    this.length = BUNDLE_HEAD.length;
    this.count = 0;
  }
}
