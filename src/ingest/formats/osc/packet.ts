import type { Seconds } from '../../../base/units.ts';

export interface OscMessage {
  address: string;
  /** Numbers of every width are numbers here, and so are true and false. Other kinds are null. */
  args: (number | string | null)[];
  /** The time tag of the enclosing bundle, unless that means "now". */
  time?: Seconds;
  /** A type tag that OSC does not define. Its size is unknown, so the arguments are null from there on. */
  unknownTag?: string;
}

const BUNDLE = '#bundle\0';
const FIXED: Record<string, [size: number, read: (bytes: Buffer, at: number) => number | null]> = {
  i: [4, (bytes, at) => bytes.readInt32BE(at)],
  f: [4, (bytes, at) => bytes.readFloatBE(at)],
  d: [8, (bytes, at) => bytes.readDoubleBE(at)],
  h: [8, (bytes, at) => Number(bytes.readBigInt64BE(at))],
  t: [8, timeAt],
  T: [0, () => 1],
  F: [0, () => 0],
  N: [0, () => null],
  I: [0, () => null],
  c: [4, () => null],
  r: [4, () => null],
  m: [4, () => null],
};

function timeAt(bytes: Buffer, at: number): Seconds {
  return bytes.readUInt32BE(at) + bytes.readUInt32BE(at + 4) / 2 ** 32;
}

/** Some programs send every number as text. */
export function numberIn(arg: OscMessage['args'][number]): number | null {
  const value =
    typeof arg === 'string' && /^\s*[-+]?[\d.,]+(e[-+]?\d+)?\s*$/i.test(arg) ? Number(arg.replace(',', '.')) : arg;
  return typeof value === 'number' && Number.isFinite(value) ? value : null;
}

const padded = (length: number): number => 4 * Math.ceil(length / 4);

function readMessage(bytes: Buffer, time: Seconds | undefined): OscMessage | undefined {
  let at = 0;
  const text = (): string | undefined => {
    const start = at;
    let end = at;
    while (end < bytes.length && bytes[end] !== 0) end++;
    at = padded(end + 1);
    return end < bytes.length ? bytes.toString(undefined, start, end) : undefined;
  };
  const address = text();
  const tags = at < bytes.length ? text() : ',';
  if (!address?.startsWith('/') || !tags?.startsWith(',')) return undefined;
  const args: OscMessage['args'] = [];
  for (let i = 1; i < tags.length; i++) {
    const tag = tags[i];
    if (tag === '[' || tag === ']') continue;
    if (tag === 's' || tag === 'S') {
      const value = text();
      if (value === undefined) return undefined;
      args.push(value);
    } else if (tag === 'b' && at + 4 <= bytes.length) {
      at += 4 + padded(bytes.readUInt32BE(at));
      args.push(null);
    } else {
      const kind = FIXED[tag];
      if (!kind) return { address, args: [...args, ...Array(tags.length - i).fill(null)], time, unknownTag: tag };
      if (at + kind[0] > bytes.length) return undefined;
      args.push(kind[1](bytes, at));
      at += kind[0];
    }
  }
  return { address, args, time };
}

function read(bytes: Buffer, messages: OscMessage[], outer?: Seconds): boolean {
  if (bytes[0] !== 0x23) {
    const message = readMessage(bytes, outer);
    return message !== undefined && messages.push(message) > 0;
  }
  if (bytes.length < 16 || bytes.toString('latin1', 0, 8) !== BUNDLE) return false;
  // Senders without a clock write all zeros, "now" or all ones.
  const tag = timeAt(bytes, 8);
  const time = tag > 1e-6 && tag < 2 ** 32 - 1 ? tag : outer;
  let isWhole = true;
  for (let at = 16; at < bytes.length; ) {
    if (at + 4 > bytes.length) return false;
    let size = bytes.readUInt32BE(at);
    at += 4;
    // waxrec before December 2015 declared eight bytes more than it sent.
    if (at + size === bytes.length + 8) size -= 8;
    if (at + size > bytes.length) return false;
    isWhole = read(bytes.subarray(at, at + size), messages, time) && isWhole;
    at += size;
  }
  return isWhole;
}

/**
 * Returns the messages in a packet, with bundles flattened, or undefined if it is not OSC. A damaged message is skipped
 * and the rest are kept. node-osc's decoder is not used because it rejects the doubles and 64-bit integers that real
 * senders use.
 */
export function readOsc(bytes: Buffer): OscMessage[] | undefined {
  const messages: OscMessage[] = [];
  return read(bytes, messages) || messages.length > 0 ? messages : undefined;
}

/** Whether a packet could begin with these two bytes. */
export const startsLikeOsc = (first: number, second: number): boolean =>
  first === 0x2f || (first === 0x23 && second === 0x62);
