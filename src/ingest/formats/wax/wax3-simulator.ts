import { encode } from 'node-osc';
import { clamp, type Seconds } from '../../../base/units.ts';
import type { Motion, Simulate } from '../format.ts';
import { encodeSlip } from '../slip.ts';

const RATE_CODE_100_HZ = 10;
const EXPONENT_16_G = 3;

export interface NodeBurst {
  time: Seconds;
  device: number;
  sequence: number;
  /** x, y and z, in 1/256 g. */
  samples: number[][];
}

/** Nodes 1, 2, ... each on its own clock, up to 1% off, sending every 125 ms plus the firmware's 0-33 ms of jitter. */
function* nodeBursts(motions: Motion[], random: () => number): Iterable<NodeBurst> {
  const nodes = motions.map((motion, i) => ({
    motion,
    device: i + 1,
    period: (1 + 0.02 * (random() - 0.5)) / 100,
    firstSequence: Math.floor(random() * 65536),
    sent: 0,
    sendAt: 0.02 + 0.125 * random(),
  }));
  const count = (g: number): number => clamp(Math.round((g * 256) / 2 ** EXPONENT_16_G), -512, 511) << EXPONENT_16_G;
  for (;;) {
    const node = nodes.reduce((a, b) => (b.sendAt < a.sendAt ? b : a));
    const length = Math.floor(node.sendAt / node.period) + 1 - node.sent;
    const samples = Array.from({ length }, (_, i) =>
      node
        .motion((node.sent + i) * node.period)
        .slice(0, 3)
        .map(count),
    );
    yield { time: node.sendAt, device: node.device, sequence: (node.firstSequence + node.sent) % 65536, samples };
    node.sent += length;
    node.sendAt += 0.125 + 0.033 * random();
  }
}

function binary({ device, sequence, samples }: NodeBurst): Uint8Array {
  const bytes = Buffer.alloc(12 + 4 * samples.length);
  bytes.set([0x12, 0x78]);
  bytes.writeUInt16LE(device, 2);
  bytes[7] = RATE_CODE_100_HZ;
  bytes.writeUInt16LE(sequence, 8);
  bytes[11] = samples.length;
  samples.forEach((counts, i) => {
    const [x, y, z] = counts.map((count) => (count >> EXPONENT_16_G) & 1023);
    bytes.writeInt32LE(x | (y << 10) | (z << 20) | (EXPONENT_16_G << 30), 12 + 4 * i);
  });
  return encodeSlip(bytes);
}

function text({ device, sequence, samples }: NodeBurst): Uint8Array {
  const head = ['$ADXL', device, 1, 0, 0, (sequence << 16) >> 16, RATE_CODE_100_HZ, samples.length];
  return Buffer.from(`${[...head, ...samples.map((counts) => counts.join('/'))].join(',')}\r\n`);
}

function osc({ device, sequence, samples }: NodeBurst): Uint8Array {
  const messages = samples.flatMap((counts, i) => {
    const whole = [device, (sequence + i) % 65536].map((value) => ({ type: 'i', value }));
    const args = [...whole, ...counts.map((count) => ({ type: 'f', value: count / 256 }))];
    return [Buffer.of(0, 0, 0, 36), encode({ oscType: 'message', address: '/wax', args })];
  });
  return encodeSlip(Buffer.concat([Buffer.from('#bundle\0'), Buffer.alloc(8, 0xff), ...messages]));
}

export const simulatorOf = (write: (burst: NodeBurst) => Uint8Array): Simulate =>
  function* (motions, random) {
    for (const burst of nodeBursts(motions, random)) yield { time: burst.time, bytes: write(burst) };
  };

export const WAX3_SIMULATORS = { binary: simulatorOf(binary), text: simulatorOf(text), osc: simulatorOf(osc) };
