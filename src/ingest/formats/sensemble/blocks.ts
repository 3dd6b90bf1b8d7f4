import type { Decoder, DecoderSink, Format, Motion, Transmission } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import { type Scan, Scanner } from '../scanner.ts';
import { isNode, MAX_NODE, simulatedCounts, TICK } from './node.ts';
import { TimestampRepair } from './timestamp-repair.ts';

// A block is 0x1F and then records: 0xAC, a timestamp, a length, the node's id, and ten values of 12 bits.
const BLOCK = 0x1f;
const RECORD = 0xac;
const DATA = 16;
const FILLER = 6;

/** Status codes that a node sends in place of its id. */
export const NODE_STATES = new Map<number, 'erased' | 'idle' | 'full'>([
  [0xf0, 'erased'],
  [0xf5, 'idle'],
  [0xff, 'full'],
]);

/** Returns the length of the record at this offset. There is no checksum, so the byte after it is checked too. */
function recordAt(bytes: Buffer, at: number, isLast: boolean): Scan {
  if (bytes[at] !== RECORD) return 'none';
  if (at + 4 > bytes.length) return 'wait';
  const [length, id] = [bytes[at + 2], bytes[at + 3]];
  if (length === DATA ? !isNode(id) && !NODE_STATES.has(id) : length !== FILLER || id !== 0) return 'none';
  const end = at + 3 + length;
  if (end > bytes.length || (end === bytes.length && !isLast)) return 'wait';
  return end === bytes.length || bytes[end] === RECORD || bytes[end] === BLOCK ? 3 + length : 'none';
}

/** Two values in three bytes, high bits first. */
const countsAt = (bytes: Buffer, at: number): number[] =>
  Array.from({ length: 10 }, (_, i) => (bytes.readUInt16BE(at + ((3 * i) >> 1)) >> (i % 2 ? 0 : 4)) & 0xfff);

/** @param onRecord Receives the id or status code of every record. */
export function blockDecoder(sink: DecoderSink, options: DecodeOptions, onRecord?: (id: number) => void): Decoder {
  const repair = new TimestampRepair(sink, options);
  const scanner: Scanner = new Scanner({
    skipped: (count) => sink.skip(`${count} bytes that are not a whole record`),
    scan(bytes, at, isLast) {
      if (bytes[at] === BLOCK) return 1;
      const length = recordAt(bytes, at, isLast);
      if (typeof length === 'string') return length;
      scanner.found();
      const node = bytes[at + 3];
      onRecord?.(node);
      if (isNode(node)) repair.push({ node, tick: bytes[at + 1], counts: countsAt(bytes, at + 4), host: sink.arrival });
      return length;
    },
  });
  return {
    // When live, the last record of a block is decoded without waiting for the next block.
    write: (chunk) => scanner.write(chunk, sink.arrival !== undefined),
    end() {
      scanner.end();
      repair.end();
    },
  };
}

function detect(head: Uint8Array): boolean {
  const bytes = Buffer.from(head.buffer, head.byteOffset, head.length);
  for (let at = bytes.indexOf(BLOCK); at >= 0; at = bytes.indexOf(BLOCK, at + 1))
    if (typeof recordAt(bytes, at + 1, true) === 'number') return true;
  return false;
}

/** A host that polls every 20 ms gets two samples of each node in a block. */
function* blocks(motions: Motion[], random: () => number): Iterable<Transmission> {
  const first = Math.floor(random() * 256);
  for (let tick = 0; ; tick += 2) {
    const records = [tick, tick + 1].flatMap((n) =>
      simulatedCounts(motions, n).flatMap((counts, node) => [
        ...[RECORD, (first + n) & 255, DATA, node + 1],
        ...[0, 2, 4, 6, 8].flatMap((i) => [
          counts[i] >> 4,
          ((counts[i] & 15) << 4) | (counts[i + 1] >> 8),
          counts[i + 1] & 255,
        ]),
      ]),
    );
    yield { time: (tick + 1) * TICK, bytes: Uint8Array.of(BLOCK, ...records) };
  }
}

export const sensemble: Format = {
  description: "Sensemble basestation's blocks",
  detect,
  decoder: (sink, options) => blockDecoder(sink, options),
  maxSensors: MAX_NODE,
  simulators: { blocks },
};
