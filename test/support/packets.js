// Packets built from the vendors' layouts, with no code shared with the decoders.
import { SampleReader } from '../../src/ingest/reader.ts';

export function slip(frame) {
  const escaped = [...frame].flatMap((byte) => (byte === 0xc0 ? [0xdb, 0xdc] : byte === 0xdb ? [0xdb, 0xdd] : [byte]));
  return Buffer.from([0xc0, ...escaped, 0xc0]);
}

/** Samples are [x, y, z] in g. `rateCode` 10 is 100 Hz; `exponent` 3 is the 16 g range. */
export function wax3Packet({
  device = 7,
  sequence = 0,
  samples,
  outstanding = 0,
  rateCode = 10,
  exponent = 1,
  wide = false,
}) {
  const head = Buffer.alloc(12);
  head.set([0x12, 0x78]);
  head.writeUInt16LE(device, 2);
  head[7] = ((3 - exponent) << 6) | (wide ? 0x20 : 0) | rateCode;
  head.writeUInt16LE(sequence % 65536, 8);
  head[10] = outstanding;
  head[11] = samples.length;
  const body = samples.map((axes) => {
    if (wide) return Buffer.from(Int16Array.from(axes, (g) => Math.round(g * 256)).buffer);
    const [x, y, z] = axes.map(
      (g) => (Math.max(-512, Math.min(511, Math.round((g * 256) / 2 ** exponent))) + 1024) % 1024,
    );
    return Buffer.from(Uint32Array.of(x + y * 2 ** 10 + z * 2 ** 20 + exponent * 2 ** 30).buffer);
  });
  return slip(Buffer.concat([head, ...body]));
}

/** `counts` are the nine raw axes; `extended` is [millivolts, tenths of a degree, pascals]. */
export function wax9Packet({ number, seconds = number / 100, counts = [0, 0, 4096, 0, 0, 0, 0, 0, 0], extended }) {
  const frame = Buffer.alloc(extended ? 34 : 26);
  frame.set([0x39, extended ? 2 : 1]);
  frame.writeUInt16LE(number % 65536, 2);
  frame.writeUInt32LE(Math.round(seconds * 65536) % 2 ** 32, 4);
  for (const [i, count] of counts.entries()) frame.writeInt16LE(count, 8 + 2 * i);
  if (extended) {
    frame.writeUInt16LE(extended[0], 26);
    frame.writeInt16LE(extended[1], 28);
    frame.writeUInt32LE(extended[2], 30);
  }
  return slip(frame);
}

/** Decodes chunks of bytes in the way that a file is decoded. */
export function readChunks(format, chunks, options = {}) {
  const notes = [];
  const reader = new SampleReader(format, { name: 'file', note: (note) => notes.push(note), ...options });
  const samples = [...chunks.flatMap((chunk) => reader.write(Buffer.from(chunk))), ...reader.end()];
  return { samples, notes, tally: reader.tally };
}

/**
 * The packets that a WAX3 sends while it moves as `motion(time)` says, each with the true times of its samples. `late`
 * is the longest delay of a packet in seconds, and `loss` is the share of packets that never arrive.
 */
export function wax3Node({
  device,
  motion,
  seconds,
  random,
  drift = 0,
  rateCode = 10,
  sequence = 0,
  start = 0,
  late = 0.004,
  loss = 0,
}) {
  const period = (1 + drift) / (3200 / 2 ** (15 - rateCode));
  const sent = [];
  for (
    let [at, taken, time] = [start + 0.125 * (0.2 + random()), 0, 0];
    at < start + seconds;
    at += 0.125 + 0.033 * random()
  ) {
    const times = Array.from(
      { length: Math.floor((at - start) / period) + 1 - taken },
      (_, i) => start + (taken + i) * period,
    );
    const bytes = wax3Packet({
      device,
      rateCode,
      exponent: 2,
      sequence: sequence + taken,
      samples: times.map((t) => motion(t).slice(0, 3)),
    });
    time = Math.max(time, at + late * random());
    taken += times.length;
    if (random() >= loss) sent.push({ time, bytes, times });
  }
  return sent;
}

export const inOrder = (...nodes) => nodes.flat().sort((a, b) => a.time - b.time);
