import { clamp } from '../../units.ts';
import type { Decoder, DecoderSink, Format, Motion, Transmission } from './format.ts';
import { encodeSlip, hasFrame, isText, SlipReader } from './slip.ts';

// Little-endian, no checksum, no device id: 0x39, type, u16 sample number, u32 time, then three int16 each of
// accelerometer, gyroscope and magnetometer. Type 2 adds battery, temperature and pressure, about once a second.
const MAGIC = 0x39;
const SHORT = 26;
const EXTENDED = 34;
const TICKS_PER_SECOND = 65536;
const G_PER_COUNT = new Map([2, 4, 8].map((range) => [range, range / 32768]));
const DPS_PER_COUNT = new Map([
  [250, 0.00875],
  [500, 0.0175],
  [2000, 0.07],
]);

/** Ranges and identity are not in the packets: they come from the `settings` reply, where the stream has one. */
interface Settings {
  name?: string;
  gPerCount: number;
  dpsPerCount: number;
}
const FACTORY: Settings = { gPerCount: 1 / 4096, dpsPerCount: 0.07 };

function readSettings(text: string, settings: Settings): Settings {
  const range = (sensor: string): number =>
    Number(text.match(new RegExp(`^${sensor}: *\\d+, *\\d+, *(\\d+)`, 'm'))?.[1]);
  return {
    // Every device leaves the factory with ID 65535, so only the name tells two apart.
    name: text.match(/^NAME: *([^,\r\n]+)/m)?.[1] ?? settings.name,
    gPerCount: G_PER_COUNT.get(range('ACCEL')) ?? settings.gPerCount,
    dpsPerCount: DPS_PER_COUNT.get(range('GYRO')) ?? settings.dpsPerCount,
  };
}

const isPacket = (frame: Buffer): boolean =>
  frame[0] === MAGIC && ((frame[1] === 1 && frame.length === SHORT) || (frame[1] === 2 && frame.length === EXTENDED));

function extrasOf(frame: Buffer): Record<string, number> {
  // The magnetometer's z axis points against the other two sensors'.
  const field = { mx: frame.readInt16LE(20) / 10, my: frame.readInt16LE(22) / 10, mz: -frame.readInt16LE(24) / 10 };
  if (frame.length === SHORT) return field;
  return {
    ...field,
    battery: frame.readUInt16LE(26) / 1000,
    temperature: frame.readInt16LE(28) / 10,
    pressure: frame.readUInt32LE(30),
  };
}

function decoder(sink: DecoderSink): Decoder {
  let settings = FACTORY;
  return new SlipReader({
    broken: (reason) => sink.skip(reason),
    frame(frame) {
      if (isPacket(frame)) {
        const { name, gPerCount, dpsPerCount } = settings;
        const values = [0, 1, 2, 3, 4, 5].map((i) => frame.readInt16LE(8 + 2 * i) * (i < 3 ? gPerCount : dpsPerCount));
        sink.packet({
          sensor: name,
          readings: [{ values, extras: extrasOf(frame) }],
          sequence: frame.readUInt16LE(2),
          sequenceWrap: 65536,
          clock: { time: frame.readUInt32LE(4) / TICKS_PER_SECOND, wrap: 2 ** 32 / TICKS_PER_SECOND },
          pending: 0,
        });
        return;
      }
      // Not only if it is clean text: the reply may follow the stump of a packet, or a line of noise.
      settings = readSettings(frame.toString('latin1'), settings);
      if (!isText(frame)) sink.skip('bytes that are not a whole WAX9 packet');
    },
  });
}

function* simulate([motion]: Motion[], random: () => number): Iterable<Transmission> {
  yield {
    time: 0,
    bytes: Buffer.from('NAME: WAX9-SIMULATED, PIN: 0000\r\nACCEL: 1, 200, 8\r\nGYRO: 1, 200, 2000\r\n'),
  };
  const firstTick = Math.floor(random() * 2 ** 32);
  for (let n = 0; ; n++) {
    const time = n / 100;
    const frame = Buffer.alloc(SHORT);
    frame.set([MAGIC, 1]);
    frame.writeUInt16LE((n + 1) % 65536, 2);
    frame.writeUInt32LE((firstTick + Math.round(time * TICKS_PER_SECOND)) % 2 ** 32, 4);
    motion(time).forEach((value, i) => {
      const count = Math.round(value / (i < 3 ? FACTORY.gPerCount : FACTORY.dpsPerCount));
      frame.writeInt16LE(clamp(count, -32768, 32767), 8 + 2 * i);
    });
    yield { time, bytes: encodeSlip(frame) };
  }
}

export const wax9: Format = {
  description: 'WAX9, binary',
  detect: (head) => hasFrame(head, isPacket),
  decoder,
  // Any line stops a running stream, so this is sent once and nothing after it. Each setting is answered with the
  // `settings` block, which gives the decoder the ranges.
  greeting: '\r\nRATE M 1 80\r\nRATE X 1 100\r\nDATAMODE 1\r\nSTREAM\r\n',
  singleSensor: true,
  simulate,
};
