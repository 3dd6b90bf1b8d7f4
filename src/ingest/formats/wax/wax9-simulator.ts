import { clamp } from '../../../base/units.ts';
import type { Simulate } from '../format.ts';
import { encodeSlip } from '../slip.ts';
import { FACTORY_SETTINGS } from './wax9-settings.ts';

const REPLY =
  'WAX9, HW: 1.0, FW: 3.3\r\nNAME: WAX9-SIMULATED, PIN: 0000\r\nACCEL: 1, 200, 8\r\nGYRO: 1, 200, 2000\r\nRATEX: 100\r\n';
const FIELD = [200, 0, -440];
/** Millivolts, tenths of a degree and pascals, sent once a second. */
const HOUSEKEEPING = [3900, 215, 101_325];

function binary(n: number, counts: number[], firstTick: number): Uint8Array {
  const isExtended = n % 100 === 0;
  const bytes = Buffer.alloc(isExtended ? 34 : 26);
  bytes.set([0x39, isExtended ? 2 : 1]);
  bytes.writeUInt16LE((n + 1) % 65536, 2);
  bytes.writeUInt32LE((firstTick + Math.round(n * 655.36)) % 2 ** 32, 4);
  for (const [i, count] of counts.entries()) bytes.writeInt16LE(count, 8 + 2 * i);
  if (isExtended) {
    bytes.writeUInt16LE(HOUSEKEEPING[0], 26);
    bytes.writeInt16LE(HOUSEKEEPING[1], 28);
    bytes.writeUInt32LE(HOUSEKEEPING[2], 30);
  }
  return encodeSlip(bytes);
}

const text = (n: number, counts: number[]): Uint8Array =>
  Buffer.from(`${[(n << 16) >> 16, ...counts, ...(n % 100 === 0 ? [...HOUSEKEEPING, 0] : [])].join(',')}\r\n`);

const streaming = (write: typeof binary): Simulate =>
  function* ([motion], random) {
    yield { time: 0, bytes: Buffer.from(REPLY) };
    const firstTick = Math.floor(random() * 2 ** 32);
    for (let n = 0; ; n++) {
      const counts = motion(n / 100).map((value, i) =>
        clamp(Math.round(value / (i < 3 ? FACTORY_SETTINGS.gPerCount : FACTORY_SETTINGS.dpsPerCount)), -32768, 32767),
      );
      yield { time: n / 100, bytes: write(n, [...counts, ...FIELD], firstTick) };
    }
  };

export const WAX9_SIMULATORS = { binary: streaming(binary), text: streaming(text) };
