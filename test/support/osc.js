// OSC written from the specification, with no code shared with the product.
const text = (value) => Buffer.concat([Buffer.from(value), Buffer.alloc(4 - (Buffer.byteLength(value) % 4))]);
const number = (size, write) => (value) => {
  const bytes = Buffer.alloc(size);
  bytes[write](value);
  return bytes;
};
const WRITERS = {
  s: text,
  i: number(4, 'writeInt32BE'),
  f: number(4, 'writeFloatBE'),
  d: number(8, 'writeDoubleBE'),
  h: (value) => number(8, 'writeBigInt64BE')(BigInt(value)),
};

export const oscMessage = (address, tags, ...args) =>
  Buffer.concat([text(address), text(`,${tags}`), ...args.map((arg, i) => WRITERS[tags[i]](arg))]);

/** The time tag is sixteen hex digits, or seconds. */
export function oscBundle(parts, tag = '0000000000000001') {
  const time =
    typeof tag === 'string'
      ? Buffer.from(tag, 'hex')
      : number(8, 'writeBigUInt64BE')(BigInt(Math.round(tag * 2 ** 32)));
  return Buffer.concat([text('#bundle'), time, ...parts.flatMap((part) => [WRITERS.i(part.length), part])]);
}
