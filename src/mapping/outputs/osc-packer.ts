import { encode } from 'node-osc';
import { clamp } from '../../base/units.ts';
import type { OscType } from '../scenes/schema.ts';
import type { Value } from './output.ts';

/** Fits Ethernet's 1500 bytes with room for IPv6 and a tunnel: one lost fragment would lose the whole datagram. */
const MAX_DATAGRAM = 1400;
const FLOAT32_MAX = 3.4e38;
/** `#bundle`, and the time tag that means "now". */
const BUNDLE_HEAD = Buffer.from('#bundle\0\0\0\0\0\0\0\0\x01', 'latin1');

/** Types are explicit because node-osc would send whole numbers as int32, which strict receivers drop. */
function argumentOf(
  value: number | string,
  type: OscType = 'float',
): { type: string; value: number | string | boolean } {
  if (typeof value === 'string' || type === 'string') return { type: 's', value: String(value) };
  if (type === 'bool') return { type: value >= 0.5 ? 'T' : 'F', value: value >= 0.5 };
  if (type === 'int') return { type: 'i', value: clamp(Math.round(value), -(2 ** 31), 2 ** 31 - 1) };
  return { type: 'f', value: clamp(value, -FLOAT32_MAX, FLOAT32_MAX) };
}

/** The message for one address. A lone float is encoded once, and each new one is written over the last four bytes. */
export class OscMessage {
  private float: Buffer | undefined;

  /** @param types The type of each argument. The last type also applies to any further arguments. */
  constructor(
    private readonly address: string,
    private readonly types: readonly OscType[],
  ) {}

  /** The returned buffer may be overwritten by the next call. */
  encodeValue(value: Value): Buffer {
    if (typeof value !== 'number' || this.types.length > 0) return this.encode([value].flat());
    this.float ??= this.encode([0]);
    this.float.writeFloatBE(clamp(value, -FLOAT32_MAX, FLOAT32_MAX), this.float.length - 4);
    return this.float;
  }

  private encode(values: (number | string)[]): Buffer {
    const args = values.map((value, i) => argumentOf(value, this.types[i] ?? this.types.at(-1)));
    return encode({ oscType: 'message', address: this.address, args });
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
    // The bytes are copied because the socket may keep them. A single message is sent without a bundle.
    const start = this.count === 1 ? BUNDLE_HEAD.length + 4 : 0;
    this.send(Buffer.from(this.bundle.subarray(start, this.length)), this.count);
    this.length = BUNDLE_HEAD.length;
    this.count = 0;
  }
}
